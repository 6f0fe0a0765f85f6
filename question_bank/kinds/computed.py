"""Options worked out from a problem. The variant holds the `given`, the `statement` and the `options` themselves."""

from dataclasses import dataclass
from typing import Self

from problems.fields import Fields
from problems.text import Lang, Text
from question_bank.keys import count, identifier, string
from question_bank.kinds.base import Variant
from question_bank.kinds.choice import OneOf, Option, Single


@dataclass(frozen=True)
class Computed(OneOf):
    problem: str
    step: str
    show: int

    hint = Single.hint

    @classmethod
    def read(cls, keys: Fields) -> Self:
        return cls(keys.need("problem", string), keys.need("step", identifier), keys.get("show", count(2, 10), 4))

    def shown(self, variant: Variant) -> list[Option]:
        return [Option(Text(**row["text"]), row["credit"], Text(**row["feedback"])) for row in variant["options"]]

    def wording(self, text: Text, variant: Variant, lang: Lang) -> str:
        return f"{variant['statement'][lang]}\n\n{text[lang]}"
