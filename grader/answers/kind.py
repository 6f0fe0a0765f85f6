"""What marking needs to know of a kind of value. Rounding and follow-through need only its real parts."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from grader.answers.entries import Entry
from grader.answers.judgement import Judgement
from grader.answers.parts import Asked, Compound, Part
from grader.reading import Reading, Status
from grader.verdicts import Verdict
from problems.formulas.nodes import Values
from problems.model import Problem, Quantity, Step
from problems.precision import SAFE_DIGITS
from problems.typed.literals import Number
from problems.units import Unit

_MOST_DIGITS = 15


class Field(NamedTuple):
    """Where an answer is typed. `values` hold a variant's givens at least, if the variant is known."""

    problem: Problem
    quantity: Quantity
    asked: Asked
    values: Values


class Tolerance(NamedTuple):
    relative: float
    absolute: float = 0.0


class AnswerKind:
    """A new kind needs `read` and `is_near`. The rest have defaults that suit a value of ordered parts."""

    def read(self, typed: str, field: Field) -> Entry:
        """Never raises, and never looks at the key."""
        raise NotImplementedError

    def is_near(self, step: Step, entry: Entry, right: Any, tolerance: Tolerance) -> bool:
        raise NotImplementedError

    def bears_out(self, step: Step, entry: Entry, values: Values) -> bool:
        """A closer look at an answer that meets the step's `accept`."""
        return True

    def aligned(self, step: Step, entry: Entry, right: Any) -> Sequence[Entry]:
        """The typed part that stands for each part of `right`; none if they cannot be paired."""
        return entry.parts

    def carried(self, step: Step, entry: Entry, right: Any) -> tuple[Any, ...]:
        """For an answer that agrees with `right`, though not part by part: what later steps use, likeliest first."""
        return ()

    def needed_digits(self, step: Step, right: Any) -> int:
        """The significant digits that the work must keep, whatever the tolerance."""
        return step.significant_digits or SAFE_DIGITS

    def fault(self, step: Step, entry: Entry, right: Any) -> Judgement | None:
        """What can be said of a wrong answer at sight."""
        return entry.fault

    def may_be_named(self, step: Step, entry: Entry, right: Any, mistake: str) -> bool:
        """False for a slip that would give this wrong answer only by chance."""
        return True

    def shows_no_work(self, entry: Entry, right: Any) -> bool:
        """Whether a wrong answer is junk, in some other way than being made of zeros and ones."""
        return False

    def meaning(self, quantity: Quantity, entry: Entry) -> str:
        """The same for every way to type one value."""
        return " ".join(f"{figure + 0.0:.10g}" for figure in quantity.value_kind.figures(entry.value))


def compound_entry(
    whole: Compound, field: Field, value: Any = None, parts: Sequence[Part] = (), fault: Judgement | None = None
) -> Entry:
    """`parts` are in the order of the value's own."""
    unit = field.quantity.unit
    reading = Reading(whole.status, unit=unit, cause=whole.cause)
    entries = tuple(part_entry(part, unit) for part in parts)
    read_as, latex = whole.read_as(field.asked.lang), whole.latex[field.asked.lang] or None
    return Entry(reading, value, read_as, fault if whole.parts else None, whole, entries, latex)


def part_entry(part: Part, unit: Unit) -> Entry:
    """As if it had been typed alone. Last zeros may only hold the place: in a whole number, or past three digits."""
    number, last_digit = unit.from_si(part.value), part.last_digit / abs(unit.factor)
    count = abs(number) / last_digit if last_digit else math.inf
    written = str(round(count)) if count < 10**_MOST_DIGITS else ""
    tail = written[1 if math.isclose(last_digit, 1) else SAFE_DIGITS :]
    zeros = len(tail) - len(tail.rstrip("0"))
    typed = Number(number, last_digit, len(written), zeros)
    return Entry(Reading(Status.QUANTITY, part.value, typed, unit), part.value)


def is_right(judgement: Judgement) -> bool:
    return judgement.verdict is Verdict.CORRECT
