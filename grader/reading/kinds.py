"""What a dimension leaves open: the step's kind decides how a typed unit converts, and whether it fits at all."""

import math
from collections import Counter
from collections.abc import Sequence

from grader.reading.substances import NAMED_COLUMN, UNKNOWN_COLUMN
from problems.spellings import Role, Spelling
from problems.units import PLAIN, POWER, PRESSURE, Dimension, Kind, Unit, parse_unit

Powers = Sequence[tuple[Spelling, float]]

PRESSURE_ORIGINS = (Role.GAUGE, Role.ABSOLUTE, Role.VACUUM)
_ATMOSPHERE = 101_325.0
_METRE_OF_WATER = "meter_H2O"
_PERIODS = ("day", "week", "month", "year")


def dimension_of(powers: Powers) -> Dimension:
    columns = zip(*([base * power for base in parse_unit(row.unit).dimension] for row, power in powers), strict=True)
    return tuple(round(sum(column), 9) for column in columns)


def size_of(powers: Powers) -> float:
    return math.prod((parse_unit(row.unit).factor * row.times) ** power for row, power in powers)


def is_water_column(powers: Powers) -> bool:
    """`мм вод. ст.` or `ft of water`: a pressure that is written as a height of water."""
    waters = [power for row, power in powers if row.unit == _METRE_OF_WATER or row.name == "water_column"]
    return waters == [1] and dimension_of(powers) == PRESSURE


def conversion(typed: Powers, step: Unit, declared: Powers) -> tuple[float, float] | None:
    """The factor and offset to SI, or None if the typed unit does not measure what the step does."""
    if step.kind is Kind.WATER_HEAD and is_water_column(typed):
        return size_of(typed) / parse_unit(_METRE_OF_WATER).factor, 0.0
    if not _column_fits(typed, step) or _levels(typed) != _levels(declared):
        return None
    roles, wanted = _roles(typed), _roles(declared)
    if not (_has_dimension(typed, step) and _angles_fit(typed, step, wanted) and _plain_words_fit(roles, step, wanted)):
        return None
    factor = size_of(typed)
    if origins := [origin for origin in PRESSURE_ORIGINS if origin in roles]:
        return _pressure(factor, origins[0], step) if step.dimension == PRESSURE and len(origins) == 1 else None
    if step.kind is Kind.TEMPERATURE:
        return factor, parse_unit(typed[0][0].unit).offset if len(typed) == 1 else 0.0
    return factor * math.tau ** _turns(roles, factor, step, wanted), 0.0


def conversion_through(typed: Powers, other: Unit, spelt: Powers, step: Unit) -> tuple[float, float] | None:
    """The same, where the step's number may also be typed in the unit `other`, which is `spelt` so.

    Its period or its column of water must be typed: m³/h is no yearly total, and kPa no head.
    """
    names = {row.name for row, _ in typed}
    if any(row.name in _PERIODS and row.name not in names for row, _ in spelt):
        return None
    found = conversion(typed, other, spelt) if is_water_column(typed) == is_water_column(spelt) else None
    return (found[0] / other.factor * step.factor, 0.0) if found else None


def is_other_power(typed: Powers, step: Unit, declared: Powers) -> bool:
    """Active, apparent and reactive power share a dimension, and only their units tell them apart."""
    wanted = "var" if step.kind is Kind.REACTIVE else _unit_of_power(declared)
    return step.dimension == POWER and _unit_of_power(typed) != wanted


def _unit_of_power(powers: Powers) -> str:
    units = {row.unit for row, _ in powers}
    if "var" in units:
        return "var"
    return "VA" if "volt_ampere" in units or {"volt", "ampere"} <= units else "W"


def _column_fits(typed: Powers, step: Unit) -> bool:
    names = {row.name for row, _ in typed}
    if UNKNOWN_COLUMN in names:
        return step.kind is Kind.HEAD
    return NAMED_COLUMN not in names or step.kind is not Kind.WATER_HEAD


def _levels(powers: Powers) -> dict[str, float]:
    return {row.name: power for row, power in powers if row.role is Role.LEVEL}


def _roles(powers: Powers) -> Counter[Role]:
    roles: Counter[Role] = Counter()
    for spelling, power in powers:
        roles[spelling.role] += round(power)
    return roles


def _has_dimension(typed: Powers, step: Unit) -> bool:
    return math.dist(dimension_of(typed), step.dimension) < 1e-6


def _angles_fit(typed: Powers, step: Unit, wanted: Counter[Role]) -> bool:
    roles = _roles(typed)
    if step.kind is Kind.ANGLE:
        return roles[Role.ANGLE] + roles[Role.TURN] == 1
    # A radian is a plain number, but a degree is not: `Вт/(м·град)` must not pass for W/m.
    if any(row.role is Role.ANGLE and row.unit != "radian" for row, _ in typed):
        is_turning = step.kind in (Kind.ROTATION, Kind.ANGULAR_SPEED)
        return roles[Role.ANGLE] == (1 if is_turning else wanted[Role.ANGLE]) != 0
    return step.kind is not Kind.PERCENT or roles.keys().isdisjoint((Role.ANGLE, Role.TURN))


def _plain_words_fit(roles: Counter[Role], step: Unit, wanted: Counter[Role]) -> bool:
    """`%` belongs to a ratio, `шт` to anything but a ratio in declared units, and `рт. ст.` to no plain number."""
    if step.dimension != PLAIN:
        return Role.SHARE not in roles or Role.SHARE in wanted
    if Role.SHARE in roles and (step.kind in (Kind.ANGLE, Kind.COUNT) or Role.LEVEL in wanted):
        return False
    return Role.COUNT not in roles or not wanted or Role.COUNT in wanted


def _turns(roles: Counter[Role], factor: float, step: Unit, wanted: Counter[Role]) -> int:
    """The power of 2π between revolutions and radians."""
    if step.kind is Kind.ROTATION:
        return -roles[Role.ANGLE]
    if step.kind is Kind.ANGULAR_SPEED and Role.ANGLE not in roles and Role.TURN not in roles:
        # `с⁻¹` is how radians per second are often written, while `мин⁻¹` always counts revolutions.
        return 0 if math.isclose(factor, 1) or math.isclose(factor, step.factor) else 1
    return roles[Role.TURN] if step.kind in (Kind.ANGLE, Kind.ANGULAR_SPEED) or wanted[Role.ANGLE] else 0


def _pressure(factor: float, origin: Role, step: Unit) -> tuple[float, float]:
    if step.kind not in (Kind.GAUGE, Kind.ABSOLUTE):
        return factor, 0.0
    # Those who count in technical atmospheres take ата = ати + 1.
    atmosphere = factor if math.isclose(factor, parse_unit("at").factor) else _ATMOSPHERE
    shift = (step.kind is Kind.ABSOLUTE) - (origin is Role.ABSOLUTE)
    return -factor if origin is Role.VACUUM else factor, shift * atmosphere
