"""A right value rounded to too few digits. It is told from the digits typed, so it has no formula."""

import math
from collections.abc import Iterable
from dataclasses import replace

from grader.mistakes.slip import Slip
from problems.numbers import round_to_digits
from problems.precision import ASKED_DIGITS
from problems.text import Text
from problems.units import Unit

EARLY_ROUNDING = Slip(
    "early-rounding",
    Text("{step} was rounded too coarsely", "значение величины {step} округлено слишком грубо"),
)
_MOST_OFF = 0.05


def early_rounding(safe_digits: int) -> Slip:
    """With advice that fits a step which needs so many digits."""
    digits = max(safe_digits, ASKED_DIGITS)
    advice = Text(f"Keep at least {digits} significant digits.", f"Сохраняйте не меньше {digits} значащих цифр.")
    return replace(EARLY_ROUNDING, advice=advice)


def is_early_rounding(value: float, unit: Unit, digits: int, expected: Iterable[tuple[float, float, float]]) -> bool:
    """`value` was typed in `unit` with so many digits, too few; `expected` holds right values with their bounds."""
    number = unit.from_si(value)
    return any(
        abs(number - right) < _MOST_OFF * abs(right) and _is_rounding(number, right, digits)
        for span in expected
        for right in map(unit.from_si, span)
    )


def _is_rounding(number: float, right: float, digits: int) -> bool:
    # A half may go either way.
    return any(math.isclose(number, round_to_digits(right * nudge, digits)) for nudge in (1 - 1e-9, 1 + 1e-9))
