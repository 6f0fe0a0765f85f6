"""What a student goes on with after a step: a value, and the digits that may lie behind each of its real parts."""

import math
from functools import lru_cache
from typing import Any

from grader.answers.constants import FACTOR_SLACK, ICE_SLACK, is_ragged, unit_slack
from grader.answers.entries import Entry
from grader.answers.kinds import answer_kind
from grader.answers.spans import Span, alternatives, by_parts, paired
from problems.formulas.nodes import equal
from problems.model import Step
from problems.precision import SAFE_DIGITS, WORST_ROUNDING
from problems.units import Kind

Held = tuple[Any, tuple[Any, ...]]  # a value, and what it may be instead

_LARGEST = 1e300
_GUARD_DIGITS = 2  # that work keeps, and a written result does not
_CONVERSION_NOISE = 1e-5


def unseen(step: Step, spans: list[Span], digits: int = SAFE_DIGITS) -> Held:
    """A value that we do not see: the student may have rounded it, in its own unit or in SI."""
    if not spans:
        return None, ()
    value = spans[0].value
    if step.options:
        return value, tuple(span.value for span in spans)
    if step.value_kind.is_compound:
        digits = max(digits, answer_kind(step).needed_digits(step, value) - _GUARD_DIGITS)
        parts = zip(*(by_parts(step, span) for span in spans), strict=False)
        return value, alternatives(step, value, [_unseen_number(step, list(part), digits)[1] for part in parts])
    return _unseen_number(step, spans, digits)


def _unseen_number(step: Step, spans: list[Span], digits: int) -> Held:
    value, low, high = spans[0].value, min([span.low for span in spans]), max([span.high for span in spans])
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
    """A typed value with the digits that may lie behind it, if its last digits explain its gap from the spans."""
    if not step.value_kind.is_compound:
        return _explained_number(step, entry, spans)
    for span in spans:
        if carried := answer_kind(step).carried(step, entry, span.value):
            return carried[0], carried[1:]
        parts = [_explained_number(step, typed, [part]) for typed, part in paired(step, entry, span)]
        if parts and len(known := list(filter(None, parts))) == len(parts):
            value = step.value_kind.rebuilt([part for part, _ in known], span.value)
            return value, alternatives(step, value, [ends for _, ends in known])
    return None


def _explained_number(step: Step, entry: Entry, spans: list[Span]) -> Held | None:
    if step.is_exact:
        return next(((span.value, ()) for span in spans if is_same(entry, span.value)), None)
    value, slack = entry.value, 0.0
    if step.unit.kind is Kind.TEMPERATURE:
        slack = ICE_SLACK if entry.unit.offset != step.unit.offset else 0.0
    elif is_ragged(entry.unit.factor) and not _has_ragged_units(step):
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
    if entry.whole:
        return entry.value, alternatives(step, entry.value, [as_typed(step, part)[1] for part in entry.parts])
    if step.is_exact:
        return entry.value, ()
    half = min(entry.last_digit / 2, abs(entry.value - entry.unit.offset) * WORST_ROUNDING)
    return entry.value, (entry.value - half, entry.value + half)


def either(step: Step, first: Held, second: Held) -> Held:
    """One typed number with two accounts of the digits behind it."""
    return first if step.value_kind.is_compound else (first[0], (min(first[1] + second[1]), max(first[1] + second[1])))


def is_nearer(step: Step, entry: Entry, to: Span, than: Span) -> bool:
    def gap(span: Span) -> float:
        return math.hypot(*(typed.value - part.value for typed, part in paired(step, entry, span)))

    return step.is_exact or gap(to) < gap(than)


def is_same(entry: Entry, exact: Any) -> bool:
    """Whether an entry is this option, count or size. A size may be rightly rounded, as in another unit."""
    if equal(entry.value, exact):
        return True
    if isinstance(exact, str):
        return False
    rounding = entry.reading.last_digit / 2 if entry.reading.number.digits >= SAFE_DIGITS else 0.0
    return bool(abs(entry.value - exact) <= max(rounding, abs(exact) * _CONVERSION_NOISE))


@lru_cache(maxsize=8192)
def _has_ragged_units(step: Step) -> bool:
    """Its span then allows for a rounded conversion factor already."""
    return bool(unit_slack(step.formula.node, step.unit)[0])
