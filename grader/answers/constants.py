"""How far the usual rounded constants (3.14, 9.8, 273, 4.19) and rounded conversions move a formula."""

import math
from dataclasses import replace
from functools import lru_cache

from grader.trees import rewritten, unit_of
from problems.formulas.functions import ICE_POINT
from problems.formulas.nodes import Arithmetic, Call, Compute, Constant, Name, Node, Number
from problems.numbers import round_to_digits
from problems.precision import SAFE_DIGITS
from problems.units import Kind, Unit

ICE_SLACK = ICE_POINT - 273
# 4.19 for 4.1868. It also covers 3.14 in an angle, and 9.81 or 9.8 in a kilogram-force.
FACTOR_SLACK = 0.00077

_USUAL_GRAVITY = 9.8
_TIME_FACTORS = [60.0**power for power in range(-2, 3)]


def with_usual_constants(node: Node) -> tuple[Compute, ...]:
    """The formula once for each constant in it that people round."""
    roundable = {key for part in node.walk() if (key := _roundable(part))}
    return tuple(_with_rounded(node, key).compile() for key in sorted(roundable))


def with_rounded_rates(node: Node, unit: Unit) -> tuple[Compute, ...]:
    """The formula once for each hourly or per-minute input, brought to seconds and rounded: 3.8 m³/h as 0.00106."""
    rates = {part.name for part in node.walk() if isinstance(part, Name) and _is_rate(part.unit)}
    return () if _is_rate(unit) else tuple(_with_rounded_input(node.compile(), name) for name in sorted(rates))


def unit_slack(node: Node, unit: Unit) -> tuple[float, float]:
    """The share and the amount by which converting the formula's units can move its result."""
    units = {unit, *map(unit_of, node.walk())}
    is_temperature = unit.kind is Kind.TEMPERATURE
    has_kelvins = any(each.kind is Kind.TEMPERATURE and not each.offset for each in units)
    has_degrees = any(each.offset for each in units)
    share = FACTOR_SLACK if not is_temperature and any(is_ragged(each.factor) for each in units) else 0.0
    return share, ICE_SLACK if has_kelvins and has_degrees and unit.kind in (Kind.TEMPERATURE, Kind.DIFFERENCE) else 0.0


@lru_cache(maxsize=1024)
def is_ragged(factor: float) -> bool:
    """Whether people round this conversion factor: that of a calorie, but not that of an hour."""
    return not any(_is_round(factor * time) for time in _TIME_FACTORS)


def _is_rate(unit: Unit) -> bool:
    return not (unit.offset or is_ragged(unit.factor) or _is_round(unit.factor))


def _with_rounded_input(compute: Compute, name: str) -> Compute:
    return lambda values: compute({**values, name: round_to_digits(values[name], SAFE_DIGITS)})


def _is_round(number: float) -> bool:
    return math.isclose(number, round_to_digits(number, SAFE_DIGITS))


def _roundable(node: Node) -> str | None:
    if isinstance(node, Constant) and (node.name == "g" or not _is_round(node.number)):
        return node.name
    is_ice_point = isinstance(node, Number) and node.number == ICE_POINT
    return "273" if is_ice_point or (isinstance(node, Call) and node.function == "kelvin") else None


def _with_rounded(tree: Node, key: str) -> Node:
    def rounded(node: Node) -> Node:
        if _roundable(node) != key:
            return node
        if not isinstance(node, Number):
            return Arithmetic("-", node, Number(ICE_SLACK))
        is_gravity = key == "g" and math.isclose(node.number, _USUAL_GRAVITY, rel_tol=0.002)
        return replace(node, number=_USUAL_GRAVITY if is_gravity else round_to_digits(node.number, SAFE_DIGITS))

    return rewritten(tree, rounded)
