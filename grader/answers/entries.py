"""A student's answer to one step, read."""

from dataclasses import dataclass
from typing import Any

from grader.answers.judgement import Judgement
from grader.reading import Reading, Status
from problems.formulas.nodes import Values
from problems.units import Unit

_ARITHMETIC_DIGITS = 4


@dataclass(slots=True)
class Entry:
    """`value` is of the step's kind, in SI, and None if there is nothing to mark.

    For a compound value, `reading` has the status alone, `whole` is what the kind's reader gave, and `parts` are its
    real numbers, each as an entry. `fault` is what makes the answer wrong whatever the key, such as a vector's size.
    """

    reading: Reading
    value: Any = None
    read_as: str | None = None
    fault: Judgement | None = None
    whole: Any = None
    parts: tuple["Entry", ...] = ()
    latex: str | None = None
    variant: Values | None = None  # a formula is judged where its letters can lie

    @property
    def unit(self) -> Unit:
        return self.reading.unit

    @property
    def number(self) -> float | None:
        """As typed, in its own unit. A compound value has one if its parts hold no other but zero."""
        if isinstance(self.value, float | int):
            return self.reading.number.value
        numbers = {part.number for part in self.parts} - {0.0}
        return None if len(numbers) > 1 or not self.parts else next(iter(numbers), 0.0)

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
