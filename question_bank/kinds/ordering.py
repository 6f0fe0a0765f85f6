"""Items to be numbered in the right order. A variant's `items` lists those shown, by their place in the file."""

from dataclasses import dataclass
from typing import Self

from problems.fields import Fields
from problems.text import LANGUAGES, Lang, Text
from question_bank.fields import Field, field_name, numbered, offer_value
from question_bank.keys import count, fault, filled_text, listed
from question_bank.kinds.base import Answers, Body, Deck, Variant


@dataclass(frozen=True)
class Ordering(Body):
    items: tuple[Text, ...]
    show: int

    hint = Text("Give each its place: 1 for the first.", "Укажите место каждого пункта: 1 — первое.")

    @classmethod
    def read(cls, keys: Fields) -> Self:
        items = keys.need("items", listed(filled_text, least=2))
        if any(len({item[lang] for item in items}) < len(items) for lang in LANGUAGES):
            raise fault("items", "two items read the same", "два пункта совпадают")
        return cls(items, keys.get("show", count(2, len(items)), len(items)))

    @property
    def decks(self) -> dict[str, Deck]:
        # The right order may come up too: to avoid it would itself say something of the key.
        return {"items": Deck(self.items, self.show)}

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        shown = [self.items[index][lang] for index in variant["items"]]
        places = numbered(map(offer_value, range(len(shown))))
        return [Field(field_name(n), "select", item, places) for n, item in enumerate(shown)]

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        return _places(variant["items"], sorted(variant["items"]))

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        return _places(variant["items"], sorted(variant["items"], reverse=True))


def _places(shown: list[int], order: list[int]) -> Answers:
    return {field_name(n): offer_value(order.index(index)) for n, index in enumerate(shown)}
