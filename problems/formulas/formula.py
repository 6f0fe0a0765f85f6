"""A formula that has been checked and compiled."""

from dataclasses import dataclass, field
from typing import Any

from problems import limits
from problems.errors import FormatError
from problems.fields import expect, too_many
from problems.formulas.lookups import Cell
from problems.formulas.nodes import FAILURES, Arithmetic, Call, Compute, Name, Node, Number, Values
from problems.formulas.parsing import parse
from problems.formulas.scope import Scope
from problems.formulas.sorts import TRUTH, Sort, fault, fits
from problems.formulas.variables import free_variables
from problems.units import Unit

_TAKE_TEMPERATURES = {"kelvin", "celsius", "min", "max"}


@dataclass(frozen=True, slots=True)
class Formula:
    """`compute` takes SI values by name, and raises one of `nodes.FAILURES` on those it cannot take."""

    node: Node
    inputs: frozenset[str] = field(compare=False)
    compute: Compute = field(compare=False, repr=False)

    @classmethod
    def of(cls, node: Node) -> "Formula":
        return cls(node, node.inputs(), node.compile())

    def holds(self, values: Values) -> bool:
        """Whether a condition is met. One that cannot be computed is not."""
        try:
            return bool(self.compute(values))
        except FAILURES:
            return False


def checked(node: Node, wanted: Sort) -> Formula:
    """Compile a tree that must give `wanted`."""
    try:
        _check(node, wanted)
        return Formula.of(node)
    except RecursionError:
        raise too_many(limits.FORMULA_DEPTH, "levels of nesting", "уровней вложенности") from None


def read_formula(text: Any, scope: Scope, wanted: Sort) -> Formula:
    return checked(parse(expect(text, str), scope), wanted)


def read_condition(text: Any, scope: Scope) -> Formula:
    return read_formula(text, scope, TRUTH)


def read_amount(written: Any, scope: Scope, unit: Unit) -> Formula:
    """A number in the unit, or a formula in quotes."""
    if isinstance(written, str):
        return read_formula(written, scope, Sort(unit.dimension, unit=unit))
    return Formula.of(Number(expect(written, float), unit))


def fixed_value(formula: Formula) -> float | None:
    """Its value in SI, if it is the same in every variant."""
    try:
        return float(formula.compute({}))
    except FAILURES:
        return None


def _check(node: Node, wanted: Sort) -> None:
    got = node.sort()
    if got.options and wanted.options and (extra := ", ".join(sorted(got.options - wanted.options))):
        raise FormatError(f"not among the options: {extra}", f"нет среди вариантов: {extra}")
    if not fits(got, wanted):
        raise fault("the formula gives {a}, but {b} is needed", "формула даёт {a}, а нужно {b}", a=got, b=wanted)
    if node.work() > limits.OPERATIONS:
        raise too_many(limits.OPERATIONS, "operations", "действий")
    if loose := sorted(name[1:] for name in node.inputs() if name.startswith("@")):
        raise FormatError(
            f"say which row of “{loose[0]}” is meant, or use lookup, interpolate or next_size",
            f"укажите, какая строка таблицы «{loose[0]}» нужна, или примените lookup, interpolate или next_size",
        )
    if free := sorted(free_variables(node)):
        raise FormatError(
            f"the variable “{free[0]}” has no value here: give it one, or list it in the “symbols” of a formula step",
            f"у переменной «{free[0]}» здесь нет значения: подставьте его или внесите её в «symbols» шага-формулы",
        )
    for part in node.walk():
        _check_temperatures(part)


def _check_temperatures(node: Node) -> None:
    """A Celsius temperature as a factor may mean kelvins or degrees, and a guess would be silently wrong."""
    is_factor = isinstance(node, Arithmetic) and node.op in ("*", "/", "**")
    is_argument = isinstance(node, Call) and node.function not in _TAKE_TEMPERATURES
    if (is_factor or is_argument) and any(map(_is_celsius, node.children())):
        raise FormatError(
            "a temperature in °C is multiplied or divided: write kelvin(t) or celsius(t), or use in_units",
            "температура в °C входит множителем или делителем: пишите kelvin(t) или celsius(t) либо задайте in_units",
        )
    if isinstance(node, Arithmetic) and node.op == "+" and type(node.right) is Number and node.right.unit.offset:
        raise FormatError("write a temperature rise in kelvins: 15 [K]", "прирост температуры пишите так: 15 [K]")


def _is_celsius(node: Node) -> bool:
    if isinstance(node, Cell):
        return node.table.columns[node.column].unit.offset != 0
    return isinstance(node, Name | Number) and node.unit.offset != 0
