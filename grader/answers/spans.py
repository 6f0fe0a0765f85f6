"""A value of any kind with what rounding can make of it, as a range for each of its real parts."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from grader.answers.entries import Entry
from grader.answers.kind import Tolerance
from grader.answers.kinds import answer_kind
from problems.model import Step


class Span(NamedTuple):
    """A value, and the least and most that honest rounding can make of it.

    An option, or any value that is known exactly, is its own bounds. Other compound values have a bound for each part.
    """

    value: Any
    low: Any
    high: Any

    def nearest(self, value: float) -> float:
        return self.low if value < self.low else self.high if value > self.high else value


def point(value: Any) -> Span:
    return Span(value, value, value)


def by_parts(step: Step, span: Span) -> list[Span]:
    if not step.value_kind.is_compound:
        return [span]
    parts = step.value_kind.parts(span.value)
    return list(map(point, parts) if span.low is span.value else map(Span, parts, span.low, span.high))


def paired(step: Step, entry: Entry, span: Span) -> list[tuple[Entry, Span]]:
    """Each real part of the span, with the number that was typed for it. Empty if they cannot be paired."""
    if not step.value_kind.is_compound:
        return [(entry, span)]
    typed, parts = answer_kind(step).aligned(step, entry, span.value), by_parts(step, span)
    return list(zip(typed, parts, strict=True)) if len(typed) == len(parts) else []


def is_within(step: Step, entry: Entry, span: Span, tolerance: Tolerance) -> bool:
    """Whether a compound answer is near the value, or near the closest to it that rounding can give."""
    answers = answer_kind(step)
    if answers.is_near(step, entry, span.value, tolerance):
        return True
    nearest = [] if span.low is span.value else [part.nearest(typed.value) for typed, part in paired(step, entry, span)]
    return bool(nearest) and answers.is_near(step, entry, step.value_kind.rebuilt(nearest, span.value), tolerance)


def alternatives(step: Step, value: Any, bounds: Sequence[Iterable[float]]) -> tuple[Any, ...]:
    """The value with each part in turn at each of its bounds. Equal parts are rounded alike, so they move together."""
    if not step.value_kind.is_compound:
        return tuple(bounds[0])
    kind, parts = step.value_kind, step.value_kind.parts(value)
    moves = [
        (part, end) for part, ends in dict(zip(parts, bounds, strict=False)).items() for end in ends if end != part
    ]
    return tuple(kind.rebuilt([end if each == part else each for each in parts], value) for part, end in moves)
