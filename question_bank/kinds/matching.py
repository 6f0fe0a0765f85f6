"""Left sides to be matched with right sides. A variant lists the `pairs` asked and the order of the `targets`."""

from dataclasses import dataclass
from typing import Self

from problems.fields import Fields
from problems.text import LANGUAGES, Lang, Text
from question_bank.fields import Field, compact_widget, field_name, numbered, offer_value
from question_bank.keys import count, fault, filled_text, listed
from question_bank.kinds.base import Answers, Body, Deck, Variant


@dataclass(frozen=True, slots=True)
class Pair:
    left: Text
    right: Text


@dataclass(frozen=True)
class Matching(Body):
    """`targets` are the distinct right sides, with those that match nothing."""

    pairs: tuple[Pair, ...]
    targets: tuple[Text, ...]
    show: int

    hint = Text("Choose a match for each.", "Подберите соответствие для каждого пункта.")

    @classmethod
    def read(cls, keys: Fields) -> Self:
        pairs = keys.need("pairs", listed(_read_pair, least=1))
        targets = tuple(dict.fromkeys((*(pair.right for pair in pairs), *keys.get("extra", listed(filled_text), ()))))
        if len(targets) < 2:
            raise fault("pairs", "needs at least two different right sides", "нужно не менее двух разных правых частей")
        for lang in LANGUAGES:
            if len({target[lang] for target in targets}) < len(targets):
                raise fault(
                    "pairs",
                    "two right sides read the same in one language and differ in the other",
                    "две правые части совпадают на одном языке и различаются на другом",
                )
        return cls(pairs, targets, keys.get("show", count(1, len(pairs)), len(pairs)))

    @property
    def decks(self) -> dict[str, Deck]:
        lefts = [pair.left for pair in self.pairs]
        return {"pairs": Deck(lefts, self.show), "targets": Deck(self.targets, len(self.targets))}

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        offers = numbered(self.targets[index][lang] for index in variant["targets"])
        lefts = [self.pairs[index].left[lang] for index in variant["pairs"]]
        return [Field(field_name(n), compact_widget(offers), left, offers) for n, left in enumerate(lefts)]

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        return self._answers(variant, shift=0)

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        return self._answers(variant, shift=1)

    def _answers(self, variant: Variant, shift: int) -> Answers:
        targets = [self.targets[index] for index in variant["targets"]]
        places = [targets.index(self.pairs[index].right) for index in variant["pairs"]]
        return {field_name(n): offer_value((place + shift) % len(targets)) for n, place in enumerate(places)}


def _read_pair(value: object) -> Pair:
    with Fields(value) as keys:
        return Pair(keys.need("left", filled_text), keys.need("right", filled_text))
