"""A word or a phrase, compared with the accepted ones."""

import re
from dataclasses import dataclass
from typing import Self

from problems.fields import Fields
from problems.text import Lang, Text
from question_bank.fields import SOLE_FIELD, Field
from question_bank.keys import entry_keys, fault, flag, listed, number, own_text, text
from question_bank.kinds.base import Answers, Body, Variant


@dataclass(frozen=True, slots=True)
class Phrase:
    text: Text
    credit: float
    feedback: Text


@dataclass(frozen=True)
class Short(Body):
    answers: tuple[Phrase, ...]
    case_sensitive: bool

    @classmethod
    def read(cls, keys: Fields) -> Self:
        answers = keys.need("answers", listed(_read_phrase, least=1))
        if all(answer.credit < 1 for answer in answers):
            raise fault("answers", "no answer earns full credit", "ни один ответ не даёт полного балла")
        return cls(answers, keys.get("case_sensitive", flag, False))

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        return [Field(SOLE_FIELD, "text")]

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        """The first right answer that is spelt out, or else one with "…" for its wildcards."""
        right = [literal_parts(answer.text[lang]) for answer in self.answers if answer.credit == 1]
        return {SOLE_FIELD: "…".join(min(right, key=lambda parts: len(parts) > 1))}

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        return {SOLE_FIELD: "???"}


def literal_parts(pattern: str) -> list[str]:
    """What stands between an accepted answer's wildcards."""
    return [part.replace(r"\*", "*") for part in re.split(r"(?<!\\)\*", pattern)]


def _read_phrase(value: object) -> Phrase:
    with entry_keys(value) as keys:
        return Phrase(own_text(keys), keys.get("credit", number(0, 1), 1.0), keys.get("feedback", text, Text()))
