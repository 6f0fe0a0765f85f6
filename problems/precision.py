"""How close is close enough, where an author says nothing. Marking and the distinctness of variants share these."""

from problems.units import EXACT_KINDS, Kind, Unit

RELATIVE = 0.01
KELVINS = 1.0
# A right rounding to so many significant digits always passes, and changes a number by at most this share.
SAFE_DIGITS = 3
WORST_ROUNDING = 0.005
# What every page, sheet and piece of feedback asks a student to keep. It leaves a digit to spare over the safe ones.
ASKED_DIGITS = 4


def allowance(expected: float, unit: Unit, relative: float = RELATIVE, absolute: float | None = None) -> float:
    """How far from `expected` a value may lie. `absolute` replaces a temperature's 1 K, and is otherwise a floor."""
    if unit.kind is Kind.TEMPERATURE:
        return KELVINS if absolute is None else absolute
    if unit.kind in EXACT_KINDS:
        return 0.0
    return max(abs(expected) * relative, absolute or 0.0)
