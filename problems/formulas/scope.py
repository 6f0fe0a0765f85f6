"""What the names in a problem's formulas stand for."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from problems.errors import FormatError, at
from problems.fields import Fields, check_name, unknown
from problems.formulas.nodes import Constant, Name, Node
from problems.formulas.shapes import REAL, Shape
from problems.formulas.variables import Variable
from problems.tables import Table
from problems.text import Text
from problems.units import NO_UNIT, Unit, parse_unit
from problems.values.complex_numbers import IMAGINARY_UNIT

_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХаеорсух", "ABEKMHOPCTXaeopcyx")


@dataclass(frozen=True, slots=True)
class Macro:
    """An author's own function. Its formula is written out wherever it is called."""

    parameters: tuple[str, ...]
    formula: str


@dataclass(frozen=True, slots=True)
class Scope:
    names: Mapping[str, Node]
    tables: Mapping[str, Table] = field(default_factory=dict)
    row_tables: Mapping[str, Table] = field(default_factory=dict)  # for the names that hold a row's id
    macros: Mapping[str, Macro] = field(default_factory=dict)
    in_units: Mapping[str, Unit] = field(default_factory=dict)

    def with_names(self, names: Mapping[str, Node]) -> "Scope":
        return replace(self, names={**self.names, **names})

    def name(self, name: str) -> Node:
        if name not in self.names:
            raise _unknown_name(name, self.names)
        return self.names[name]

    def table(self, name: str) -> Table:
        if name not in self.tables:
            raise unknown(name, self.tables, "table", "таблицы")
        return self.tables[name]


def _unknown_name(name: str, known: Collection[str]) -> FormatError:
    """The two slips that the nearest match would not explain: a letter of the other alphabet, and a lost `*`."""
    if twins := [other for other in known if other.translate(_LOOK_ALIKES) == name.translate(_LOOK_ALIKES)]:
        return FormatError(
            f"“{name}” only looks like “{twins[0]}”: one has a Cyrillic letter where the other has a Latin one",
            f"«{name}» лишь похоже на «{twins[0]}»: в одном имени русская буква там, где в другом латинская",
        )
    if products := [
        f"{first}*{name[len(first) :]}" for first in known if name.startswith(first) and name[len(first) :] in known
    ]:
        return unknown(name, known, "name", "имени", meant=products[0])
    return unknown(name, known, "name", "имени")


def declared(name: str, unit: Unit, options: Mapping[str, Text], shape: Shape = REAL) -> Name:
    return Name(name, unit, frozenset(options) or None, shape)


def built_in_constants() -> dict[str, Node]:
    gravity = Text("Acceleration of gravity", "Ускорение свободного падения")
    return {
        "pi": Constant(math.pi, NO_UNIT, "pi"),
        "g": Constant(9.81, parse_unit("m/s**2"), "g", gravity),
        "j": IMAGINARY_UNIT,
    }


def read_constants(document: Fields) -> dict[str, Node]:
    constants: dict[str, Node] = {}
    for name, entry in document.get("constant", dict, {}).items():
        with at("constant", name), Fields(entry) as fields:
            constants[check_name(name)] = Constant(
                fields.need("value", float), fields.unit(), name, fields.text("label"), fields.text("symbol")
            )
    return constants


def read_variables(document: Fields) -> dict[str, Node]:
    variables: dict[str, Node] = {}
    for name, entry in document.get("variable", dict, {}).items():
        with at("variable", name), Fields(entry) as fields:
            label, symbol = fields.text("label"), fields.text("symbol")
            variables[name] = Variable(check_name(name), fields.unit(), label=label, symbol=symbol)
    return variables


def read_macros(document: Fields) -> dict[str, Macro]:
    return {name: _read_macro(name, entry) for name, entry in document.get("function", dict, {}).items()}


def _read_macro(name: str, entry: Any) -> Macro:
    with at("function", name), Fields(entry) as fields:
        parameters = fields.items("of")
        if not all(isinstance(parameter, str) for parameter in parameters):
            raise FormatError("“of” lists the names of the arguments", "в «of» перечисляются имена аргументов")
        return Macro(tuple(map(check_name, parameters)), fields.need("formula", str))
