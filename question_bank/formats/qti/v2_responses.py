"""One input of a QTI 2.1 item that is being written: its declaration, its interaction and its scoring."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from question_bank.formats.outgoing import Outgoing, decimal, no_such_kind
from question_bank.formats.xml_tree import add
from question_bank.kinds.base import Body
from question_bank.kinds.choice import Multiple, Pool
from question_bank.kinds.matching import Matching
from question_bank.kinds.numeric import Numeric
from question_bank.kinds.ordering import Ordering
from question_bank.kinds.short import Short, literal_parts
from question_bank.kinds.true_false import TrueFalse
from question_bank.kinds.written import Written


@dataclass(frozen=True)
class ResponseWriter:
    """`fill` puts rich text into an element. Options' feedback is gathered in `feedback`, by their identifiers."""

    out: Outgoing
    item: Element
    rules: Element
    feedback: dict[str, str]
    fill: Callable[[Element, str], None]
    name: str
    worth: float

    def interaction(self, body: Body, *, in_gap: bool) -> Element:
        if isinstance(body, Short | Numeric) and any(answer.feedback for answer in body.answers):
            self.out.lose(
                "feedback on particular typed answers is left out", "отзывы на введённые ответы не перенесены"
            )
        match body:
            case Pool() | TrueFalse():
                return self._choice(body, in_gap)
            case Short():
                return self._short(body)
            case Numeric():
                return self._numeric(body)
            case Matching():
                return self._matching(body)
            case Ordering():
                return self._ordering(body)
            case Written():
                self._declare("single", "string", ())
                return self._element("extendedTextInteraction", expectedLines=str(body.lines))
        raise no_such_kind(self.out)

    def _choice(self, body: Pool | TrueFalse, in_gap: bool) -> Element:
        several, shuffle = isinstance(body, Multiple), str(isinstance(body, Pool) and body.shuffle).lower()
        options = {f"{self.name}_{place}": option for place, option in enumerate(self.out.options(body), 1)}
        right = [name for name, option in options.items() if option.credit == 1 or (several and option.credit > 0)]
        declared = self._declare("multiple" if several else "single", "identifier", right if several else right[:1])
        self._map(declared, {name: option.credit for name, option in options.items()})
        is_inline = in_gap and not several
        node = self._element("inlineChoiceInteraction" if is_inline else "choiceInteraction", shuffle=shuffle)
        for name, option in options.items():
            choice = add(node, "inlineChoice" if is_inline else "simpleChoice", identifier=name)
            choice.attrib |= {"fixed": "true"} if option.last else {}
            if is_inline:
                choice.text = self.out.plain(option.text)
            else:
                node.set("maxChoices", "0" if several else "1")
                self.fill(choice, option.text[self.out.lang])
            self.feedback[name] = option.feedback[self.out.lang]
        add(add_feedback(self.rules), "variable", identifier=self.name)
        return node

    def _short(self, body: Short) -> Element:
        phrases = [(literal_parts(text), phrase.credit) for text, phrase in self.out.phrases(body)]
        key = min((parts for parts, credit in phrases if credit == 1), key=len)
        declared, case = self._declare("single", "string", ["".join(key)]), str(body.case_sensitive).lower()
        if all(len(parts) == 1 for parts, _ in phrases):
            self._map(declared, {parts[0]: credit for parts, credit in phrases[::-1]}, caseSensitive=case)
            return self._element("textEntryInteraction")
        self.out.lose("answers with * are case-sensitive there", "в ответах со знаком * будет учитываться регистр")
        tests = []
        for parts, credit in phrases:
            pattern = ".*".join(re.sub(r"[][\\.*+?(){}|]", r"\\\g<0>", part) for part in parts)
            is_literal = len(parts) == 1
            test = (
                Element("stringMatch", caseSensitive=case) if is_literal else Element("patternMatch", pattern=pattern)
            )
            tests.append((self._against(test, "string", parts[0] if is_literal else None), credit))
        self._first_match(tests)
        return self._element("textEntryInteraction")

    def _numeric(self, body: Numeric) -> Element:
        self._declare("single", "float", [decimal(body.key.value)])
        tests = []
        for answer in self.out.numbers(body):
            test = Element("equal", toleranceMode="absolute", tolerance=decimal(answer.tolerance))
            tests.append((self._against(test, "float", decimal(answer.value)), answer.credit))
        self._first_match(tests)
        return self._element("textEntryInteraction")

    def _matching(self, body: Matching) -> Element:
        right = [f"L{place} R{body.targets.index(pair.right)}" for place, pair in enumerate(body.pairs)]
        self._map(self._declare("multiple", "directedPair", right), dict.fromkeys(right, 1 / len(right)))
        node = self._element("matchInteraction", shuffle="true", maxAssociations=str(len(right)))
        for side, texts, most in (("L", [pair.left for pair in body.pairs], "1"), ("R", body.targets, "0")):
            choices = add(node, "simpleMatchSet")
            for place, text in enumerate(texts):
                choice = add(choices, "simpleAssociableChoice", identifier=f"{side}{place}", matchMax=most)
                self.fill(choice, text[self.out.lang])
        return node

    def _ordering(self, body: Ordering) -> Element:
        self.out.lose("only the whole right order earns marks", "балл даётся только за полностью верный порядок")
        # Listed by their texts, or the identifiers on the student's page would give the order away.
        names = {item: f"I{place}" for place, item in enumerate(sorted(body.items, key=lambda one: one[self.out.lang]))}
        self._declare("ordered", "identifier", (names[item] for item in body.items))
        node, test = self._element("orderInteraction", shuffle="true"), self._against(Element("match"), "", None)
        add(test, "correct", identifier=self.name)
        self._first_match([(test, 1)])
        for item, name in names.items():
            self.fill(add(node, "simpleChoice", identifier=name), item[self.out.lang])
        return node

    def _element(self, tag: str, **attributes: str) -> Element:
        return Element(tag, {"responseIdentifier": self.name, **attributes})

    def _declare(self, cardinality: str, base_type: str, right: Iterable[str]) -> Element:
        node = add(self.item, "responseDeclaration", identifier=self.name, cardinality=cardinality, baseType=base_type)
        if values := list(filter(None, right)):
            correct = add(node, "correctResponse")
            for value in values:
                add(correct, "value", value)
        return node

    def _map(self, declared: Element, credits: dict[str, float], **attributes: str) -> None:
        mapping = add(declared, "mapping", lowerBound="0", upperBound=decimal(self.worth), defaultValue="0")
        for key, credit in credits.items():
            add(mapping, "mapEntry", mapKey=key, mappedValue=decimal(credit * self.worth), **attributes)
        add(_add_score(self.rules), "mapResponse", identifier=self.name)

    def _against(self, test: Element, base_type: str, value: str | None) -> Element:
        add(test, "variable", identifier=self.name)
        if value is not None:
            add(test, "baseValue", value, baseType=base_type)
        return test

    def _first_match(self, tests: Iterable[tuple[Element, float]]) -> None:
        condition = add(self.rules, "responseCondition")
        for test, credit in tests:
            branch = add(condition, "responseElseIf" if len(condition) else "responseIf")
            branch.append(test)
            add(_add_score(branch), "baseValue", decimal(credit * self.worth), baseType="float")


def add_feedback(parent: Element) -> Element:
    """Identifiers put into the returned element are added to the feedback shown."""
    shown = add(add(parent, "setOutcomeValue", identifier="FEEDBACK"), "multiple")
    add(shown, "variable", identifier="FEEDBACK")
    return shown


def _add_score(parent: Element) -> Element:
    total = add(add(parent, "setOutcomeValue", identifier="SCORE"), "sum")
    add(total, "variable", identifier="SCORE")
    return total
