"""A number, perhaps with a unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from problems.errors import FormatError
from problems.fields import Fields
from problems.numbers import format_number
from problems.precision import ASKED_DIGITS, KELVINS, RELATIVE, WORST_ROUNDING
from problems.spellings import unit_label
from problems.text import Lang, Text
from problems.units import NO_UNIT, Kind, Unit, parse_unit
from question_bank.fields import SOLE_FIELD, Field
from question_bank.keys import fault, flag, listed, named, number, string, text
from question_bank.kinds.base import Answers, Body, Variant


@dataclass(frozen=True, slots=True)
class Accepted:
    """`value` and its absolute `tolerance` are in the question's unit."""

    value: float
    tolerance: float
    credit: float = 1.0
    feedback: Text = field(default_factory=Text)


@dataclass(frozen=True)
class Numeric(Body):
    answers: tuple[Accepted, ...]
    unit: Unit
    ask_unit: bool
    other_units: Mapping[str, float]

    @classmethod
    def read(cls, keys: Fields) -> Self:
        unit = keys.get("unit", lambda value: parse_unit(string(value)), NO_UNIT)

        def read_answer(value: object) -> Accepted:
            with Fields(value) as own:
                key, tolerance = _read_value(own, unit, keys)
                return Accepted(key, tolerance, own.get("credit", number(0, 1), 1), own.get("feedback", text, Text()))

        if "answers" in keys:
            answers = keys.need("answers", listed(read_answer, least=1))
        else:
            answers = (Accepted(*_read_value(keys, unit, keys)),)
        if all(answer.credit < 1 for answer in answers):
            raise fault("answers", "no answer earns full credit", "ни один ответ не даёт полного балла")
        return cls(answers, unit, keys.get("ask_unit", flag, False), keys.get("other_units", named(number(1e-100)), {}))

    @property
    def key(self) -> Accepted:
        return max(self.answers, key=lambda answer: answer.credit)

    @property
    def hint(self) -> Text:
        if self.key.tolerance < abs(self.key.value) * WORST_ROUNDING:
            return Text("Enter a number, without rounding it.", "Введите число, не округляя его.")
        return Text(
            f"Enter a number. If you round it, keep at least {ASKED_DIGITS} significant digits.",
            f"Введите число. Округляя, оставьте не меньше {ASKED_DIGITS} значащих цифр.",
        )

    def unit_name(self, lang: Lang) -> str:
        own_names = sorted(name for name, size in self.other_units.items() if size == 1)
        return unit_label(self.unit, lang) or next(iter(own_names), "")

    def fields(self, variant: Variant, lang: Lang) -> list[Field]:
        if self.ask_unit and self.unit_name(lang):
            label = Text("Answer, with its unit", "Ответ с единицей измерения")[lang]
            return [Field(SOLE_FIELD, "text", label, is_numeric=True)]
        return [Field(SOLE_FIELD, "text", suffix=self.unit_name(lang), is_numeric=True)]

    def right_answers(self, variant: Variant, lang: Lang) -> Answers:
        return self._typed(self.key.value, lang)

    def wrong_answers(self, variant: Variant, lang: Lang) -> Answers:
        beyond = max(abs(answer.value) + answer.tolerance for answer in self.answers if answer.credit == 1)
        return self._typed(2 * beyond + 1, lang)

    def _typed(self, value: float, lang: Lang) -> Answers:
        return {SOLE_FIELD: f"{format_number(value, lang, digits=15)} {self.unit_name(lang)}".strip()}


def _read_value(own: Fields, unit: Unit, question: Fields) -> tuple[float, float]:
    """A value and its tolerance: its own, or else the question's, or else the default."""
    value = own.need("value", number())

    def read_tolerance(tolerance: object) -> float:
        if not isinstance(tolerance, str):
            return number(0)(tolerance)
        if not (match := re.fullmatch(r"(\d{1,6}(?:[.,]\d+)?(?:e-\d+)?) ?%", string(tolerance, 50))):
            raise FormatError('must be a number, or a share such as "2%"', 'нужно число или доля вида "2%"')
        return abs(value) * float(match[1].replace(",", ".")) / 100

    default = KELVINS / unit.factor if unit.kind is Kind.TEMPERATURE else abs(value) * RELATIVE
    return value, own.get("tolerance", read_tolerance, question.get("tolerance", read_tolerance, default))
