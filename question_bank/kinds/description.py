"""Text between questions, with no answer and no marks."""

from dataclasses import dataclass
from typing import Self

from problems.fields import Fields
from problems.text import Lang
from question_bank.fields import Field
from question_bank.kinds.base import Answers, Body, Variant


@dataclass(frozen=True)
class Description(Body):
    @classmethod
    def read(cls, keys: Fields) -> Self:
        return cls()

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        return []

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        return {}

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        return {}
