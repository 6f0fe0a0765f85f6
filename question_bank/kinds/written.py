"""A written answer, which the teacher marks with the help of its `guide`."""

from dataclasses import dataclass
from typing import Self

from problems.fields import Fields
from problems.text import Lang, Text
from question_bank.fields import SOLE_FIELD, Field
from question_bank.keys import count, text
from question_bank.kinds.base import Answers, Body, Variant


@dataclass(frozen=True)
class Written(Body):
    guide: Text
    lines: int

    hint = Text("Your teacher will mark this answer.", "Этот ответ проверит преподаватель.")

    @classmethod
    def read(cls, keys: Fields) -> Self:
        return cls(keys.get("guide", text, Text()), keys.get("lines", count(1, 60), 8))

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        return [Field(SOLE_FIELD, "textarea", lines=self.lines)]

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        """None: only the teacher knows one, and the guide is not for students."""
        return {}

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        return {}
