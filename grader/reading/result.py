"""What the reader hands to the marker."""

from dataclasses import dataclass, field
from enum import StrEnum

from grader.reading.fitting import TypedUnit
from problems.numbers import format_number
from problems.text import Text
from problems.typed.literals import Number
from problems.units import NO_UNIT, Unit

_ANGLE_SIGNS, _SIXTY = ("°", "′", "″"), 60
_COMPUTED_DIGITS = 6
_MOST_DIGITS = 15
_NO_CAUSE = Text()
_NO_NUMBER = Number(0.0)


class Status(StrEnum):
    QUANTITY = "quantity"
    BARE_NUMBER = "bare-number"
    OTHER_DIMENSION = "other-dimension"
    UNREADABLE = "unreadable"
    BLANK = "blank"


_WITHOUT_VALUE = (Status.UNREADABLE, Status.BLANK)


@dataclass(slots=True)
class Reading:
    """`value` is in SI, and is `unit.to_si(number.value)`.

    For a quantity, `unit` is the typed unit as this kind of step understands it. For a bare number or another
    dimension, it is the step's own unit. Blank and unreadable text has no value; check `has_value` first.
    """

    status: Status
    value: float = 0.0
    number: Number = field(default_factory=lambda: _NO_NUMBER)
    unit: Unit = NO_UNIT
    shown_unit: TypedUnit | None = None
    cause: Text = _NO_CAUSE

    @property
    def has_value(self) -> bool:
        return self.status not in _WITHOUT_VALUE

    @property
    def last_digit(self) -> float:
        """One unit of the last typed digit, in SI; 0 for arithmetic."""
        return self.number.last_digit * abs(self.unit.factor)

    def read_as(self, lang: str) -> str | None:
        """How the text was understood, for people."""
        if self.status in _WITHOUT_VALUE:
            return None
        number = _written(self.number, lang)
        label = self.shown_unit.label[lang] if self.shown_unit else ""
        if label in _ANGLE_SIGNS[1:] and _SIXTY <= abs(self.number.value) < _SIXTY**4:
            return _in_sixtieths(self.number.value, label, lang)
        return number + label if label in ("", *_ANGLE_SIGNS) else f"{number} {label}"


def _in_sixtieths(value: float, sign: str, lang: str) -> str:
    """`57°39′` is read as a number of minutes, and is shown as it was typed."""
    whole, last = divmod(round(abs(value), _COMPUTED_DIGITS), _SIXTY)
    text = format_number(round(last, _COMPUTED_DIGITS), lang, _MOST_DIGITS) + sign
    if sign == "″":
        whole, minutes = divmod(whole, _SIXTY)
        text = f"{minutes:.0f}′{text}"
    return ("−" if value < 0 else "") + (f"{whole:.0f}°" if whole else "") + text


def _written(number: Number, lang: str) -> str:
    if number.digits and 0.001 <= abs(number.value) < 10_000:
        # The everyday size needs no grouping or power, and is much quicker so.
        text = f"{number.value:.15g}".replace("-", "−")
        return text.replace(".", ",") if lang == "ru" else text
    return format_number(number.value, lang, min(number.digits or _COMPUTED_DIGITS, _MOST_DIGITS))
