"""What a step may come to from a student's earlier values, and what the student then holds."""

import math
from typing import Any

from grader.marking.constants import FACTOR_SLACK, ICE_SLACK, is_ragged
from grader.marking.entries import Entry
from grader.marking.paper import Paper
from grader.marking.picks import reachable, truths
from grader.marking.spans import Span, World, point
from grader.marking.ways import past_the_tables, ways_of
from problems.model import Step
from problems.precision import SAFE_DIGITS, WORST_ROUNDING
from problems.units import Kind

Held = tuple[Any, tuple[Any, ...]]  # a value, and what it may be instead

_LARGEST = 1e300


def expect(paper: Paper, step: Step, world: World, entry: Entry | None = None) -> list[Span]:
    """The main way's result comes first. The list is empty if the step does not apply or cannot be computed."""
    if step.only_if and True not in truths(paper, step.only_if, world):
        return []
    ways = ways_of(step)
    spans = [] if ways.is_exact else [span for way in ways.right if (span := way.span(world))]
    if ways.is_exact or ways.is_stepwise:
        spans += [point(value) for way in ways.right for value in reachable(paper, way.outcomes, way.inputs, world)]
    elif not spans:
        spans = [span for way in past_the_tables(step) if (span := way.span(world))]
    if step.accept:
        offered = [entry.value] if entry else list(step.options)
        spans += [point(value) for value in offered if True in truths(paper, step.accept, world, **{step.name: value})]
    return spans


def unseen(step: Step, spans: list[Span], digits: int = SAFE_DIGITS) -> Held:
    """A value that we do not see: the student may have rounded it, in its own unit or in SI."""
    if not spans:
        return None, ()
    value = spans[0].value
    if step.options:
        return value, tuple(span.value for span in spans)
    low, high = min([span.low for span in spans]), max([span.high for span in spans])
    if step.is_exact:
        return value, (low, high)
    factor, offset = step.unit.factor, step.unit.offset
    ends = [low, high]
    for scale in (factor,) if offset or factor == 1 else (factor, 1.0):
        for number in ((low - offset) / scale, (high - offset) / scale):
            if 0 < abs(number) < _LARGEST:
                places = digits - 1 - math.floor(math.log10(abs(number)))
                ends += (round(number, places) * scale + offset, round(number, places + 1) * scale + offset)
    return value, (min(ends), max(ends))


def explained(step: Step, entry: Entry, spans: list[Span]) -> Held | None:
    """A typed number with the digits that may lie behind it, if its last digit explains its gap from the spans."""
    value, slack = entry.value, 0.0
    if step.unit.kind is Kind.TEMPERATURE:
        slack = ICE_SLACK if entry.unit.offset != step.unit.offset else 0.0
    elif is_ragged(entry.unit.factor) and not ways_of(step).right[0].slack[0]:
        slack = abs(value) * FACTOR_SLACK
    # People cut digits off as well as round them, so a whole digit explains a gap; but only a half hides more digits.
    digit = entry.last_digit
    ends = [value]
    for span in spans:
        if abs(span.nearest(value) - value) <= digit + slack:
            ends += (span.nearest(value - digit / 2 - slack), span.nearest(value + digit / 2 + slack))
            # A rounded factor cancels when the number is converted back with it.
            ends += [span.value] if abs(span.value - value) <= digit / 2 + abs(value) * FACTOR_SLACK else []
    return (value, (min(ends), max(ends))) if len(ends) > 1 else None


def as_typed(step: Step, entry: Entry) -> Held:
    """A value that nothing explains. It may still have had more digits."""
    if step.is_exact:
        return entry.value, ()
    half = min(entry.last_digit / 2, abs(entry.value - entry.unit.offset) * WORST_ROUNDING)
    return entry.value, (entry.value - half, entry.value + half)
