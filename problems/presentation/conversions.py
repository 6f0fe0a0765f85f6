"""Which units a substitution must leave, so that its bare numbers give its result on a calculator."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import combinations

from problems.formulas.lookups import Cell, Interpolate, Search
from problems.formulas.nodes import (
    FAILURES,
    Arithmetic,
    Branch,
    Call,
    Compare,
    InUnit,
    Name,
    Negate,
    Node,
    Number,
    Values,
    WithUnit,
    equal,
)
from problems.spellings import declared_factors
from problems.tables import Column
from problems.units import NO_UNIT, PLAIN, Kind, Unit, parse_unit

# Beyond this many units, trying every subset is slow, and all are converted.
_MOST_UNITS = 6
_CLOSENESS = 1e-6
_FACTORS = (
    *("m", "kg", "s", "K", "mol", "m**2", "m**3", "1/s", "m/s", "m**2/s", "N", "Pa", "J", "W", "Pa*s"),
    *("A", "V", "ohm", "S", "H", "F", "C", "Wb", "T"),
)
_USUAL = ("W", "W/m", "W/m**2", "W/(m*K)", "W/(m**2*K)", "K/W", "m*K/W", "m**2*K/W")
_TAKE_DEGREES = ("sin", "cos", "tan", "cot")


@dataclass(frozen=True, slots=True)
class Amount:
    """A number that a substitution shows with a unit. `value` is in SI."""

    node: Node
    value: float
    unit: Unit


@dataclass(frozen=True, slots=True)
class Conversions:
    """`result` is the unit that the substitution then gives, where that is not the step's own."""

    amounts: tuple[Amount, ...] = ()
    units: Mapping[Unit, Unit] = field(default_factory=dict)
    result: Unit | None = None


def column_of(node: Cell | Interpolate | Search) -> Column:
    return node.table.columns[node.y if isinstance(node, Interpolate) else node.column or ""]


def conversions_for(node: Node, values: Values, unit: Unit) -> Conversions:
    """The fewest that will do: kilocalories that cancel stay kilocalories. `node` is a formula or an equation."""
    amounts: list[Amount] = []
    try:
        bare = _bare(node, values, amounts)
        exact = node.compile()(values)
    except FAILURES:
        return Conversions()
    if isinstance(exact, str):
        return Conversions()
    for units, result in _candidates(amounts, unit):
        numbers = {
            str(place): units.get(each.unit, each.unit).from_si(each.value) for place, each in enumerate(amounts)
        }
        if _gives(bare, numbers, exact if _reads_as_si(unit) else (result or unit).from_si(exact)):
            return Conversions(tuple(each for each in amounts if each.unit in units), units, result)
    return Conversions()


def empirical_conversions(node: Node, values: Values) -> Iterator[tuple[Amount, Unit]]:
    """The quantities that an empirical formula takes in other units than their own."""
    for part in node.walk():
        if isinstance(part, InUnit) and isinstance(name := part.operand, Name):
            value = values.get(name.name)
            if isinstance(value, float) and not equal(name.unit.from_si(value), part.unit.from_si(value)):
                yield Amount(name, value, name.unit), part.unit


@lru_cache(maxsize=256)
def si_unit(unit: Unit) -> Unit:
    """The SI unit that is built as this one is: J/kg for kcal/kg. The unit itself where we know of none."""
    if unit.dimension == PLAIN:
        return parse_unit("rad") if unit.kind is Kind.ANGLE else NO_UNIT
    if usual := _among(_USUAL, unit):
        return parse_unit(usual)
    factors = [(_among(_FACTORS, parse_unit(name)), power) for name, power in declared_factors(unit.text)]
    if factors == [("N", 1), ("m", -2)]:
        return parse_unit("Pa")
    if not all(name for name, _ in factors):
        return unit
    return parse_unit("*".join(f"({name})**{power:g}" for name, power in factors))


def _among(texts: tuple[str, ...], unit: Unit) -> str:
    return next((text for text in texts if parse_unit(text).dimension == unit.dimension), "")


def _reads_as_si(unit: Unit) -> bool:
    """Nobody needs telling that 0.25 is 25 %, and a calculator gives angles in degrees."""
    return unit.kind in (Kind.PERCENT, Kind.ANGLE)


def _is_si(unit: Unit) -> bool:
    return math.isclose(unit.factor, 1) and not unit.offset


def _candidates(amounts: list[Amount], unit: Unit) -> Iterator[tuple[dict[Unit, Unit], Unit | None]]:
    others = list(dict.fromkeys(each.unit for each in amounts if not _is_si(each.unit)))
    alike = [each for each in others if (each.dimension, each.kind) == (unit.dimension, unit.kind)]
    results = [None] if _reads_as_si(unit) else [None, *alike, *([] if _is_si(unit) else [si_unit(unit)])]
    for count in range(len(others) + 1) if len(others) <= _MOST_UNITS else (0, len(others)):
        for result in results:
            for chosen in combinations(others, count):
                yield {each: si_unit(each) for each in chosen}, result


def _gives(bare: Node, numbers: Values, wanted: float) -> bool:
    try:
        if isinstance(bare, Compare):
            return math.isclose(bare.left.compile()(numbers), bare.right.compile()(numbers), rel_tol=_CLOSENESS)
        return math.isclose(bare.compile()(numbers), wanted, rel_tol=_CLOSENESS, abs_tol=1e-12)
    except FAILURES:
        return False


def _bare(node: Node, values: Values, amounts: list[Amount]) -> Node:
    """The formula as it is keyed in. Each number with a unit joins `amounts`, and is named by its place there."""
    match node:
        case Branch():
            return _bare(node.then if node.condition.compile()(values) else node.otherwise, values, amounts)
        case Arithmetic() | Compare():
            return replace(node, left=_bare(node.left, values, amounts), right=_bare(node.right, values, amounts))
        case Negate():
            return Negate(_bare(node.operand, values, amounts))
        case Call(function="celsius"):
            return _bare(node.arguments[0], values, amounts)
        case Call(function="mod", arguments=[_, Number(unit=Unit(kind=Kind.ANGLE))]):
            pass  # an angle is brought within a turn in degrees
        case Call() if node.function not in ("kelvin", *_TAKE_DEGREES):
            return replace(node, arguments=tuple(_bare(each, values, amounts) for each in node.arguments))
    value = node.compile()(values)
    if isinstance(value, str) or isinstance(node, InUnit | Call):
        return Number(value)
    unit = node.unit if isinstance(node, Name | Number | WithUnit) else NO_UNIT
    if isinstance(node, Cell | Interpolate | Search):
        unit = column_of(node).unit
    if unit.kind is Kind.PERCENT:
        return Number(value)
    amounts.append(Amount(node, value, unit))
    return Name(str(len(amounts) - 1))
