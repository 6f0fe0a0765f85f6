"""Several gaps in one text, each a small question of another kind. A variant's `gaps` holds their variants."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

from problems.errors import FormatError, at
from problems.fields import Fields
from problems.text import LANGUAGES, Lang, Text
from question_bank.fields import Field, compact_widget
from question_bank.keys import filled_text, named, number, one_of
from question_bank.kinds.base import Answers, Body, Variant
from question_bank.kinds.choice import Multiple, Single
from question_bank.kinds.numeric import Numeric
from question_bank.kinds.short import Short
from question_bank.kinds.true_false import TrueFalse

GAP_KINDS: dict[str, type[Body]] = {
    "single": Single,
    "multiple": Multiple,
    "true-false": TrueFalse,
    "numeric": Numeric,
    "short": Short,
}
_PLACE = re.compile(r"\[\[([^\[\]]{1,200})\]\]")


@dataclass(frozen=True, slots=True)
class Gap:
    """Students see a gap's `number`, never the author's `name` for it, which may hint at the answer."""

    name: str
    number: int
    body: Body
    weight: float

    @property
    def prefix(self) -> str:
        return f"g{self.number}"

    @property
    def marker(self) -> str:
        return f"[…{self.number}…]"

    def own_answers(self, answers: Mapping[str, str]) -> Answers:
        parts = ((name.partition("-"), typed) for name, typed in answers.items())
        return {name: typed for (prefix, _, name), typed in parts if prefix == self.prefix}

    def full_name(self, name: str) -> str:
        return f"{self.prefix}-{name}"


@dataclass(frozen=True)
class Gaps(Body):
    gaps: tuple[Gap, ...]

    hint = Text("Fill in the gaps.", "Заполните пропуски.")

    @classmethod
    def read(cls, keys: Fields) -> Self:
        text, gaps = keys.need("text", filled_text), keys.need("gaps", named(_read_gap, least=1))
        for name in gaps:
            if any(_PLACE.findall(text[lang]).count(name) != 1 for lang in LANGUAGES):
                with at("gaps", name):
                    raise FormatError(
                        f"[[{name}]] must stand once in the text of each language",
                        f"[[{name}]] должно встречаться в тексте на каждом языке один раз",
                    )
        in_order = [name for name in _PLACE.findall(text["en"]) if name in gaps]
        return cls(tuple(Gap(name, n, *gaps[name]) for n, name in enumerate(in_order, 1)))

    def drawn(self, variant: Variant) -> Iterator[tuple[Gap, Variant]]:
        return zip(self.gaps, variant["gaps"], strict=True)

    def wording(self, text: Text, variant: Variant, lang: Lang) -> str:
        markers = {gap.name: gap.marker for gap in self.gaps}
        return _PLACE.sub(lambda match: markers.get(match[1], match[0]), text[lang])

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        return [_in_gap(field, gap) for gap, own in self.drawn(variant) for field in gap.body.fields(own, lang)]

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        parts = ((gap, gap.body.right_answers(own, lang)) for gap, own in self.drawn(variant))
        return {gap.full_name(name): typed for gap, answers in parts for name, typed in answers.items()}

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        parts = ((gap, gap.body.wrong_answers(own, lang)) for gap, own in self.drawn(variant))
        return {gap.full_name(name): typed for gap, answers in parts for name, typed in answers.items()}


def _read_gap(value: object) -> tuple[Body, float]:
    with Fields(value) as keys:
        return GAP_KINDS[keys.need("type", one_of(GAP_KINDS))].read(keys), keys.get("weight", number(0.001, 1000), 1.0)


def _in_gap(field: Field, gap: Gap) -> Field:
    return replace(
        field,
        name=gap.full_name(field.name),
        widget=compact_widget(field.offers) if field.offers else field.widget,
        label=f"{gap.marker} {field.label}".strip(),
        gap=gap.marker,
    )
