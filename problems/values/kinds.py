"""The list of the kinds of value, and of what formulas can do with them."""

from problems.errors import FormatError, at
from problems.fields import Fields
from problems.formulas.operations import Operation
from problems.units import Unit
from problems.values import complex_numbers, formulas, matrices, measurements, numbers, reactions, sets, vectors
from problems.values.kind import ValueKind
from problems.values.options import OPTION

# By the `type` of a given or a step.
KINDS: dict[str, type[ValueKind]] = {
    "number": numbers.Real,
    "dms": numbers.Sexagesimal,
    "complex": complex_numbers.Complex,
    "phasor": complex_numbers.Phasor,
    "vector": vectors.Vector,
    "matrix": matrices.Matrix,
    "set": sets.Roots,
    "measurement": measurements.Measured,
    "reaction": reactions.Chemical,
    "formula": formulas.Symbolic,
}

OPERATIONS: dict[str, list[Operation]] = {}
for _module in (complex_numbers, vectors, matrices, sets, measurements, reactions):
    for _operation in _module.OPERATIONS:
        OPERATIONS.setdefault(_operation.name, []).append(_operation)


def declared_kind(fields: Fields, unit: Unit, has_options: bool) -> ValueKind:
    name = fields.one_of("type", KINDS, "number")
    if name == "number":
        return OPTION if has_options else numbers.NUMBER
    if has_options:
        with at("type"):
            raise FormatError("an option has no other type", "у варианта из списка не бывает другого типа")
    return KINDS[name].declared(fields, unit)


def refuse_type_as_kind(fields: Fields) -> None:
    if (name := fields.get("kind", str, "")) in KINDS:
        with at("kind"):
            raise FormatError(f'write type = "{name}"', f'пишите type = "{name}"')
