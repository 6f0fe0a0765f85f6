"""The first pass over a file: the names of its givens and steps, with their units."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from problems.errors import FormatError, at
from problems.fields import Fields, check_name
from problems.formulas.nodes import Constant, Name, Node
from problems.formulas.scope import Scope, declared
from problems.formulas.shapes import REAL
from problems.formulas.variables import FormulaName, Variable
from problems.model import Quantity
from problems.tables import Table
from problems.text import Text
from problems.values.directions import read_direction
from problems.values.formulas import Symbolic
from problems.values.kinds import declared_kind, refuse_type_as_kind

_MOST_DIGITS = 10


@dataclass(frozen=True, slots=True)
class Declaration:
    """A quantity whose formulas, still in `fields`, wait until every name is known."""

    quantity: Quantity
    fields: Fields

    def shared(self) -> dict[str, Any]:
        return {field.name: getattr(self.quantity, field.name) for field in fields(Quantity)}


def declare(name: str, entry: Fields, options: Mapping[str, Text], table: Table | None) -> Declaration:
    refuse_type_as_kind(entry)
    unit = entry.unit()
    quantity = Quantity(
        name=check_name(name),
        label=entry.text("label"),
        symbol=entry.text("symbol"),
        unit=unit,
        options={option: label or Text(option, option) for option, label in options.items()},
        table=table,
        hidden=entry.get("hidden", bool, False),
        note=entry.text("note"),
        value_kind=declared_kind(entry, unit, bool(options)),
        direction=read_direction(entry),
        significant_digits=_significant_digits(entry),
    )
    if quantity.direction and (options or quantity.value_kind.is_compound or unit.offset):
        with at("direction"):
            raise FormatError("only a signed number has a direction", "направление бывает только у числа со знаком")
    if quantity.significant_digits and quantity.value_kind.name not in ("quantity", "measurement"):
        with at("significant_digits"):
            raise FormatError("is for a number or a measurement", "задаётся для числа или результата измерения")
    return Declaration(quantity, entry)


def _significant_digits(entry: Fields) -> int | None:
    if "significant_digits" not in entry:
        return None
    if not 1 <= (digits := entry.need("significant_digits", int)) <= _MOST_DIGITS:
        with at("significant_digits"):
            raise FormatError(f"must be from 1 to {_MOST_DIGITS}", f"нужно число от 1 до {_MOST_DIGITS}")
    return digits


def with_declared(scope: Scope, declarations: Iterable[Declaration]) -> Scope:
    quantities: dict[str, Quantity] = {}
    for declaration in declarations:
        quantity = declaration.quantity
        if quantity.name in quantities or isinstance(scope.names.get(quantity.name), Variable):
            # A given is named by its key, and a step by its “name”.
            with at("step" if "name" in declaration.fields else "given", quantity.name):
                raise FormatError(f"the name “{quantity.name}” is used twice", f"имя «{quantity.name}» повторяется")
        quantities[quantity.name] = quantity
    scope = scope.with_names({name: name_of(q) for name, q in quantities.items()})
    formulas = {name: q.value_kind for name, q in quantities.items() if isinstance(q.value_kind, Symbolic)}
    for name, kind in formulas.items():
        with at("step", name, "symbols"):
            symbols = tuple((symbol, _symbol(symbol, scope, formulas)) for symbol in kind.symbols)
        scope = scope.with_names({name: FormulaName(name, quantities[name].unit, symbols=symbols)})
    return replace(
        scope, row_tables={**scope.row_tables, **{name: q.table for name, q in quantities.items() if q.table}}
    )


def name_of(quantity: Quantity) -> Name:
    return declared(quantity.name, quantity.unit, quantity.options, quantity.value_kind.shape)


def _symbol(name: str, scope: Scope, formulas: Collection[str]) -> Node:
    node = scope.name(name)
    is_number = isinstance(node, Name) and not node.options and node.shape == REAL and name not in formulas
    if not (is_number or isinstance(node, Constant)):
        raise FormatError(f"“{name}” is not a real number", f"«{name}» — не действительное число")
    return node
