"""The declarations and the `responseProcessing` of a QTI 2 item, as keys."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

from question_bank.formats.bodies import number
from question_bank.formats.qti.rules import Key, Rule, containing, range_key, top_score
from question_bank.formats.xml_tree import value_of
from question_bank.kinds.short import literal_parts

_BRANCHES = ("responseIf", "responseElseIf", "responseElse")
# The regular expressions that say no more than our `*` can.
_WILDCARDS = re.compile(r"(?:\.\*|\\\W|[^][\\.*+?(){}|])++")
_COMPARISONS = ("match", "member", "contains", "stringMatch", "substring", "equal", "equalRounded")


class Scoring:
    def __init__(self, item: Element) -> None:
        self.item = item
        self.declared = {node.get("identifier", ""): node for node in item if node.tag.endswith("Declaration")}
        self.responses = {name for name, node in self.declared.items() if node.tag == "responseDeclaration"}

    def attribute(self, name: str, attribute: str) -> str:
        return self.declared[name].get(attribute, "") if name in self.declared else ""

    def values(self, name: str, holder: str) -> list[str]:
        found = self.declared[name].iterfind(f"{holder}/value") if name in self.declared else ()
        return [" ".join(value_of(value).split()) for value in found]

    def default(self, name: str) -> float:
        return number("".join(self.values(name, "defaultValue")), 0)

    def rules(self) -> list[Rule]:
        branches = [node for node in self.item.iterfind("responseProcessing//*") if node.tag in _BRANCHES]
        return [self._rule(branch) for branch in branches if len(branch)]

    def keys(self, name: str, ruled: Sequence[Key], choices: Sequence[str] = ()) -> list[Key]:
        """An item may give its key three times over: in a mapping, in its rules, and as the correct response."""
        ruled = [key for key in ruled if key.response in (name, "")]
        mapped = self._mapped(name, choices)
        keys = [*mapped, *(replace(key, score=0) for key in ruled)] if top_score(mapped) else ruled
        if self.attribute(name, "cardinality") == "multiple" and top_score(keys):
            return keys
        top = top_score(keys) or 1
        if top_score(mapped):
            keys += [replace(key, score=key.score * top / top_score(ruled)) for key in ruled if key.score > 0]
        correct = [value for value in self.values(name, "correctResponse") if not _is_covered(value, keys, top)]
        return keys + [Key(name, value, top, case_sensitive=True) for value in correct]

    def _mapped(self, name: str, choices: Sequence[str]) -> list[Key]:
        mapping = self.declared[name].find("mapping") if name in self.declared else None
        if mapping is None:
            return []
        keys = [
            Key(
                name,
                " ".join(entry.get("mapKey", "").split()),
                number(entry.get("mappedValue", ""), 0),
                case_sensitive=entry.get("caseSensitive") == "true",
            )
            for entry in mapping
        ]
        unnamed = set(choices) - {key.value for key in keys}
        return keys + [Key(name, choice, min(number(mapping.get("defaultValue", ""), 0), 0)) for choice in unnamed]

    def _rule(self, branch: Element) -> Rule:
        keys = () if branch.tag == "responseElse" else tuple(self._tested(branch[0]))
        settings = branch.findall("setOutcomeValue")
        score = sum(self._score(one) for one in settings if "score" in one.get("identifier", "").lower())
        links = tuple(
            value_of(node) for one in settings for node in one.iterfind(".//baseValue[@baseType='identifier']")
        )
        is_right = bool(keys) and branch[0].find(".//correct") is not None
        return Rule(keys, score or float(is_right and not self._gives_nothing(settings)), links)

    @staticmethod
    def _gives_nothing(settings: Sequence[Element]) -> bool:
        return any(one.get("identifier") == "SCORE" and number(value_of(one), 1) == 0 for one in settings)

    def _score(self, setting: Element) -> float:
        amounts = [number(value_of(node), 0) for node in setting.iter("baseValue")]
        amounts += [self.default(node.get("identifier", "")) for node in setting.iter("variable")]
        return -sum(amounts) if setting.find("subtract") is not None else sum(amounts)

    def _tested(self, test: Element) -> Iterator[Key]:
        if test.tag in ("and", "or"):
            yield from self._range(test)
            yield from (key for part in test for key in self._tested(part))
        elif test.tag == "patternMatch" and _WILDCARDS.fullmatch(pattern := test.get("pattern", "")):
            ours = re.sub(r"\\([^*])|\.(\*)", r"\1\2", pattern)
            yield Key(self._response(test), ours, is_pattern=True)
        elif test.tag in _COMPARISONS and (name := self._response(test)):
            is_exact = test.tag == "match" or test.get("caseSensitive") == "true"
            is_part = test.tag == "substring" or test.get("substring") == "true"
            for value in self._operands(test):
                key = Key(name, value, case_sensitive=is_exact)
                key = containing(key) if is_part else key
                yield _with_tolerance(key, test) if test.tag.startswith("equal") else key

    def _range(self, test: Element) -> Iterator[Key]:
        bounds = [part for part in test if part.tag in ("gt", "gte", "lt", "lte") and self._response(part)]
        ends = [number(value) for part in bounds for value in self._operands(part)]
        if test.tag == "and" and len(ends) == 2:
            yield range_key(self._response(bounds[0]), min(ends), max(ends))

    def _response(self, test: Element) -> str:
        names = (node.get("identifier", "") for node in test.iterfind("variable"))
        return next((name for name in names if name in self.responses), "")

    def _operands(self, test: Element) -> Iterator[str]:
        for node in (*test, *test.iterfind("multiple/*"), *test.iterfind("ordered/*")):
            name = node.get("identifier", "")
            if node.tag == "baseValue":
                yield " ".join(value_of(node).split())
            elif node.tag == "correct":
                yield from self.values(name, "correctResponse")
            elif node.tag == "variable" and name not in self.responses:
                yield from self.values(name, "defaultValue")


def _with_tolerance(key: Key, test: Element) -> Key:
    value = number(key.value)
    if test.tag == "equalRounded":
        figures = int(min(max(number(test.get("figures", ""), 3), 0), 15))
        is_places = test.get("roundingMode") == "decimalPlaces"
        last = -figures if is_places else int(f"{value:e}".partition("e")[2]) - figures + 1
        return replace(key, value=repr(round(value, -last)), tolerance=float(f"5e{last - 1}"))
    margins = [number(part) for part in test.get("tolerance", "").split()] or [0.0]
    scale = {"absolute": 1, "relative": abs(value) / 100}.get(test.get("toleranceMode", ""), 0)
    below, above = margins[0] * scale, margins[-1] * scale
    return replace(key, tolerance=below) if below == above else range_key(key.response, value - below, value + above)


def _is_covered(value: str, keys: Sequence[Key], top: float) -> bool:
    def covers(key: Key) -> bool:
        if key.tolerance is None:
            return value == ("".join(literal_parts(key.value)) if key.is_pattern else key.value)
        return abs(number(key.value) - number(value, float("inf"))) <= key.tolerance

    return any(key.score == top and covers(key) for key in keys)
