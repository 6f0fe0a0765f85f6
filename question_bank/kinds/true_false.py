"""A statement that is true or false."""

from dataclasses import dataclass
from typing import Self

from problems.fields import Fields
from problems.text import Text
from question_bank.keys import flag, text
from question_bank.kinds.base import Variant
from question_bank.kinds.choice import OneOf, Option


@dataclass(frozen=True)
class TrueFalse(OneOf):
    answer: bool
    feedback_true: Text
    feedback_false: Text

    hint = Text("Is this true?", "Верно ли это утверждение?")

    @classmethod
    def read(cls, keys: Fields) -> Self:
        feedback = (keys.get(key, text, Text()) for key in ("feedback_true", "feedback_false"))
        return cls(keys.need("answer", flag), *feedback)

    def shown(self, variant: Variant) -> list[Option]:
        return [
            Option(Text("True", "Верно"), float(self.answer), self.feedback_true),
            Option(Text("False", "Неверно"), float(not self.answer), self.feedback_false),
        ]
