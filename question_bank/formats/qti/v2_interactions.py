"""Each interaction of QTI 2 that one of our kinds can hold."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from question_bank.formats import bodies
from question_bank.formats.bodies import number
from question_bank.formats.drafts import Data, Draft
from question_bank.formats.qti.rules import Key, choice_body, top_score, typed_body
from question_bank.formats.qti.v2_scoring import Scoring

CHOICES = ("simpleChoice", "inlineChoice", "hottext", "simpleAssociableChoice", "gapText", "gapImg")
INLINE = ("textEntryInteraction", "inlineChoiceInteraction")


@dataclass(frozen=True)
class Item:
    draft: Draft
    scoring: Scoring
    ruled: Sequence[Key]

    def choices(self, node: Element) -> dict[str, str]:
        return {one.get("identifier", ""): self.draft.rich_tree(one) for one in node.iter() if one.tag in CHOICES}

    def keys(self, node: Element, choices: Sequence[str] = ()) -> list[Key]:
        return self.scoring.keys(_response(node), self.ruled, choices)

    def pairs(self, node: Element) -> list[tuple[str, str]]:
        parts = [key.value.partition(" ") for key in self.keys(node) if key.score > 0]
        return list(dict.fromkeys((first, second) for first, _, second in parts))

    def weight(self, node: Element) -> float:
        keys = self.keys(node)
        if self.scoring.attribute(_response(node), "cardinality") == "multiple":
            return sum({key.value: key.score for key in keys if key.score > 0}.values())
        return top_score(keys)


def _response(node: Element) -> str:
    return node.get("responseIdentifier", "")


def _choice(item: Item, node: Element) -> Data:
    choices = item.choices(node)
    keys = item.keys(node, list(choices))
    several = item.scoring.attribute(_response(node), "cardinality") == "multiple" and node.get("maxChoices") != "1"
    return choice_body(item.draft, choices, keys, several=several, shuffle=node.get("shuffle") == "true")


def _typed(item: Item, node: Element) -> Data:
    keys = [key for key in item.keys(node) if key.response]
    if not top_score(keys):
        return _written(item, node)
    is_numeric = item.scoring.attribute(_response(node), "baseType") in ("float", "integer")
    return typed_body(item.draft, keys, is_numeric=is_numeric)


def _written(item: Item, node: Element) -> Data:
    return {"type": "written", "lines": int(min(max(number(node.get("expectedLines", ""), 8), 1), 60))}


def _order(item: Item, node: Element) -> Data:
    choices = item.choices(node)
    ruled = dict.fromkeys(key.value for key in item.keys(node) if key.score > 0)
    names = item.scoring.values(_response(node), "correctResponse") or ruled
    return bodies.ordering([choices[name] for name in names if name in choices])


def _match(item: Item, node: Element) -> Data:
    choices, sets = item.choices(node), [item.choices(one) for one in node.iter("simpleMatchSet")]
    pairs = [pair for pair in item.pairs(node) if set(pair) <= set(choices)]
    lefts, rights = (sets[0], sets[-1]) if sets else ({}, {})
    pairs = [(second, first) if first in rights and second in lefts else (first, second) for first, second in pairs]
    if len({first for first, _ in pairs}) < len(pairs):
        if len({second for _, second in pairs}) < len(pairs):
            return _grid(item, lefts or choices, rights or choices, pairs)
        pairs, rights = [(second, first) for first, second in pairs], lefts
    firsts = {first for first, _ in pairs}
    extra = (rights or {name: text for name, text in choices.items() if name not in firsts}).values()
    return bodies.matching(item.draft, [(choices[first], choices[second]) for first, second in pairs], extra)


def _grid(item: Item, rows: dict[str, str], columns: dict[str, str], pairs: Sequence[tuple[str, str]]) -> Data:
    """Many-to-many matches become a set of checkboxes for each row."""
    gaps: dict[str, Data] = {}
    for row in dict.fromkeys(first for first, _ in pairs):
        keys = [Key("", second, 1) for first, second in pairs if first == row]
        gaps[name := f"g{len(gaps) + 1}"] = choice_body(item.draft, columns, keys, several=True, shuffle=False)
        item.draft.text += f"\n\n{rows.get(row, row)}: [[{name}]]"
    return bodies.gaps(gaps)


def _gap_match(item: Item, node: Element) -> Data:
    choices, gaps = item.choices(node), {}
    for place, gap in enumerate(node.iter("gap"), 1):
        names = [name for pair in item.pairs(node) if gap.get("identifier") in pair for name in pair]
        keys = [Key("", name, 1) for name in names]
        gaps[f"g{place}"] = choice_body(item.draft, choices, keys, several=False, shuffle=node.get("shuffle") == "true")
    return bodies.gaps(gaps)


READERS: dict[str, Callable[[Item, Element], Data]] = {
    "choiceInteraction": _choice,
    "inlineChoiceInteraction": _choice,
    "hottextInteraction": _choice,
    "textEntryInteraction": _typed,
    "sliderInteraction": _typed,
    "extendedTextInteraction": _written,
    "orderInteraction": _order,
    "matchInteraction": _match,
    "associateInteraction": _match,
    "gapMatchInteraction": _gap_match,
}
