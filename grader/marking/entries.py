"""A student's answer to one step, read."""

from dataclasses import dataclass
from typing import Any

from grader.reading import Reading, Status, read_answer
from problems.model import Problem, Quantity
from problems.text import LANGUAGES, Lang, Text
from problems.units import Unit

_ARITHMETIC_DIGITS = 4
_NOT_AN_OPTION = Text("Pick one of the options offered.", "Выберите один из предложенных вариантов.")


@dataclass(slots=True)
class Entry:
    """`value` is an SI number or an option id, and None if there is nothing to mark."""

    reading: Reading
    value: Any = None
    read_as: str | None = None

    @property
    def unit(self) -> Unit:
        return self.reading.unit

    @property
    def number(self) -> float | None:
        """As typed, in its own unit. None for anything but one real number."""
        return self.reading.number.value if isinstance(self.value, float | int) else None

    @property
    def digits(self) -> int:
        """The digits that are surely significant: 2 in `1200`."""
        number = self.reading.number
        return (number.digits or _ARITHMETIC_DIGITS) - number.open_zeros

    @property
    def last_digit(self) -> float:
        """One unit of the last of those digits, in SI."""
        number = self.reading.number
        if number.is_arithmetic:
            return abs(number.value * self.unit.factor) * 10.0**-_ARITHMETIC_DIGITS
        return self.reading.last_digit * 10.0**number.open_zeros


BLANK = Entry(Reading(Status.BLANK))


def read_entry(problem: Problem, quantity: Quantity, typed: str, lang: Lang, unit_shown: bool) -> Entry:
    if quantity.options:
        return _read_option(quantity, typed, lang)
    reading = read_answer(typed, quantity.unit, lang, unit_shown=unit_shown, extra=problem.spellings)
    return Entry(reading, reading.value, reading.read_as(lang)) if reading.has_value else Entry(reading)


def _read_option(quantity: Quantity, typed: str, lang: Lang) -> Entry:
    if not (wanted := _plain(typed)):
        return BLANK
    options = quantity.options
    found = (
        [option for option in options if option == typed.strip()]
        or [option for option in options if _plain(option) == wanted]
        or [option for option, label in options.items() if any(_plain(label[each]) == wanted for each in LANGUAGES)]
    )
    if len(found) != 1:
        return Entry(Reading(Status.UNREADABLE, cause=_NOT_AN_OPTION))
    return Entry(Reading(Status.QUANTITY), found[0], options[found[0]][lang] or found[0])


def _plain(text: str) -> str:
    return " ".join(text.casefold().replace("ё", "е").split())
