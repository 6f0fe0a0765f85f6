"""Values as they are stored and printed for scripts: `150 mm`, `0.82` or an option id."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from problems.errors import InputError, SolveError
from problems.formulas.nodes import Values, equal
from problems.formulas.sorts import same_dimension
from problems.model import Given, OneOf, Problem, Quantity
from problems.numbers import stored_number
from problems.units import Kind, Unit, parse_unit

_TURN = {(Kind.ANGULAR_SPEED, Kind.ROTATION): 1 / math.tau, (Kind.ROTATION, Kind.ANGULAR_SPEED): math.tau}


def read_givens(problem: Problem, given: Mapping[str, str]) -> dict[str, Any]:
    """SI values for the solver. A given with one fixed value may be left out; unknown names are ignored."""
    values = {}
    for name, quantity in problem.givens.items():
        if name in given:
            values[name] = read_given(quantity, given[name])
        elif isinstance(quantity.draw, OneOf) and len(quantity.draw.values) == 1:
            values[name] = quantity.draw.values[0]
        else:
            raise SolveError(f"the given “{name}” is missing", f"не задана величина «{name}»")
    return values


def read_given(given: Given, text: str) -> float | str:
    try:
        value = read_value(given, text)
        if isinstance(value, float):
            _check_sense(given, value)
    except InputError as error:
        where = f"{given.name} = {text[:60]}"
        raise SolveError(f"{where}: {error.cause.en}", f"{where}: {error.cause.ru}") from None
    return value


def read_value(quantity: Quantity, text: str) -> float | str:
    if not quantity.options:
        return _read_number(text, quantity.unit)
    if text.strip() not in quantity.options:
        options = ", ".join(quantity.options)
        raise InputError(f"must be one of {options}", f"нужно одно из значений: {options}")
    return text.strip()


def write_value(quantity: Quantity, value: Any) -> str:
    if quantity.options:
        return str(value)
    # Rounding first clears the dust that an offset leaves around 0 °C.
    number = round(quantity.unit.from_si(value), 9) if quantity.unit.offset else quantity.unit.from_si(value)
    return f"{number + 0.0:.10g} {quantity.unit.text}".strip()


def write_values(problem: Problem, values: Values, names: Iterable[str]) -> dict[str, str]:
    """Steps that do not apply to the variant are left out."""
    return {name: write_value(problem.quantity(name), values[name]) for name in names if values[name] is not None}


def _read_number(text: str, wanted: Unit) -> float:
    digits, _, unit_text = " ".join(text.split()).partition(" ")
    if (number := stored_number(digits)) is None:
        raise InputError("write a number, a space and a unit: 1.5 MPa", "нужны число, пробел и единица: 1.5 MPa")
    unit = parse_unit(unit_text)
    if not same_dimension(unit.dimension, wanted.dimension) or (wanted.kind is Kind.ANGLE and not unit_text):
        if not wanted.text:
            raise InputError("must be a plain number", "нужно число без единицы")
        raise InputError(f"needs a unit like {wanted.text}", f"нужна единица той же размерности, что {wanted.text}")
    if wanted.kind is Kind.DIFFERENCE:
        return number * unit.factor
    return unit.to_si(number) * _TURN.get((unit.kind, wanted.kind), 1.0)


def _check_sense(given: Given, value: float) -> None:
    if value < given.least and not equal(value, given.least):
        least = write_value(given, given.least)
        raise InputError(f"makes no sense below {least}", f"не имеет смысла при значении меньше {least}")
    if value > given.most and not equal(value, given.most):
        most = write_value(given, given.most)
        raise InputError(f"makes no sense above {most}", f"не имеет смысла при значении больше {most}")
    if given.unit.kind is Kind.COUNT and not equal(value, float(round(value))):
        raise InputError("must be a whole number", "нужно целое число")
