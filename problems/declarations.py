"""The first pass over a file: the names of its givens and steps, with their units."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from problems.errors import FormatError, at
from problems.fields import Fields, check_name
from problems.formulas.scope import Scope, declared
from problems.model import Quantity
from problems.tables import Table
from problems.text import Text


@dataclass(frozen=True, slots=True)
class Declaration:
    """A quantity whose formulas, still in `fields`, wait until every name is known."""

    quantity: Quantity
    fields: Fields

    def shared(self) -> dict[str, Any]:
        return {field.name: getattr(self.quantity, field.name) for field in fields(Quantity)}


def declare(name: str, entry: Fields, options: Mapping[str, Text], table: Table | None) -> Declaration:
    quantity = Quantity(
        name=check_name(name),
        label=entry.text("label"),
        symbol=entry.text("symbol"),
        unit=entry.unit(),
        options={option: label or Text(option, option) for option, label in options.items()},
        table=table,
        hidden=entry.get("hidden", bool, False),
        note=entry.text("note"),
    )
    return Declaration(quantity, entry)


def with_declared(scope: Scope, declarations: Iterable[Declaration]) -> Scope:
    quantities: dict[str, Quantity] = {}
    for declaration in declarations:
        quantity = declaration.quantity
        if quantity.name in quantities:
            # A given is named by its key, and a step by its “name”.
            with at("step" if "name" in declaration.fields else "given", quantity.name):
                raise FormatError(f"the name “{quantity.name}” is used twice", f"имя «{quantity.name}» повторяется")
        quantities[quantity.name] = quantity
    scope = scope.with_names({name: declared(name, q.unit, q.options) for name, q in quantities.items()})
    return replace(
        scope, row_tables={**scope.row_tables, **{name: q.table for name, q in quantities.items() if q.table}}
    )
