"""Whether two values agree. Both are in SI, so the unit that a student chose changes nothing."""

import math
from typing import Any

from grader.answers.kinds import answer_kind
from grader.reading import Reading
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.model import Problem, Step
from problems.precision import RELATIVE, SAFE_DIGITS, WORST_ROUNDING, allowance
from problems.units import EXACT_KINDS, Kind, Unit, parse_unit

EXACT_DIGITS = 8  # enough to write any count or standard size

_ORDINARY = Kind.ORDINARY
_VERDICTS = (Verdict.WRONG, Verdict.CORRECT)
_NOISE = 1e-9
_TEMPERATURE_SCALES = ("degC", "K", "degF")


def agrees(
    value: float,
    expected: float,
    unit: Unit,
    relative: float = RELATIVE,
    absolute: float | None = None,
    typed_unit: Unit | None = None,
    is_strict: bool = False,
) -> bool:
    """Within the allowance or, unless it `is_strict`, a right rounding to 3 significant digits or more."""
    gap = abs(value - expected)
    if gap <= allowance(expected, unit, relative, absolute) + abs(expected) * _NOISE:
        return True
    if is_strict:
        return False
    if unit.kind is Kind.TEMPERATURE:
        scales = (*map(parse_unit, _TEMPERATURE_SCALES), typed_unit or unit)
        return any(_is_rounding(value, expected, scale) for scale in scales)
    if unit.kind in EXACT_KINDS or gap > abs(expected) * WORST_ROUNDING:
        return False
    return _is_rounding(value, expected, unit) or _is_rounding(value, expected, typed_unit or unit)


def safe_digits(problem: Problem, step: Step, right: Any, relative: float = 0.0) -> int:
    """The significant digits that are always enough: three, unless a file of format 2 asks for more.

    `relative` is a teacher's tolerance, which may widen the author's.
    """
    if problem.format == 1 or step.is_exact or right is None:
        return SAFE_DIGITS
    largest = max(map(abs, step.value_kind.parts(right)), default=0.0)
    return max(_digits_of_tolerance(step, largest, relative), answer_kind(step).needed_digits(step, right), SAFE_DIGITS)


def _digits_of_tolerance(step: Step, right: float, relative: float) -> int:
    stated = step.absolute_tolerance if step.unit.kind is Kind.TEMPERATURE else step.tolerance
    if not stated or not right:
        return SAFE_DIGITS
    allowed = allowance(right, step.unit, max(step.tolerance or 0.0, relative), step.absolute_tolerance)
    # Rounding to n digits changes a number by 5 parts in 10ⁿ at most.
    return math.ceil(math.log10(5 / max(allowed / right, _NOISE)) - _NOISE)


def judge(reading: Reading, expected: float, unit: Unit) -> Verdict:
    """The verdict on an answer that stands alone, at the default tolerance."""
    if verdict := VERDICTS_OF_FORM.get(reading.status):
        return verdict
    value = reading.value
    if unit.kind is _ORDINARY:
        # The usual case, without the calls: the default tolerance is wider than any rounding to three digits.
        return _VERDICTS[abs(value - expected) <= abs(expected) * (RELATIVE + _NOISE)]
    return _VERDICTS[agrees(value, expected, unit, typed_unit=reading.unit)]


def _is_rounding(value: float, expected: float, unit: Unit) -> bool:
    number, exact = unit.from_si(value), unit.from_si(expected)
    if not abs(number - exact) <= abs(exact) * WORST_ROUNDING < math.inf:
        return False
    mantissa, _, power = f"{abs(number):.9e}".partition("e")
    digits = max(SAFE_DIGITS, len(mantissa.replace(".", "").rstrip("0")))
    return abs(number - exact) <= float(f"5e{int(power) - digits}") * (1 + _NOISE)
