"""One real number, held as a float: `150 mm` or `0.82`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from problems.errors import FormatError, InputError, at
from problems.fields import Fields
from problems.formulas.sorts import same_dimension
from problems.numbers import stored_number
from problems.units import Kind, Unit, parse_unit
from problems.values.kind import Pen, ValueKind, check_finite

if TYPE_CHECKING:
    from problems.model import Quantity

_TURN = {(Kind.ANGULAR_SPEED, Kind.ROTATION): 1 / math.tau, (Kind.ROTATION, Kind.ANGULAR_SPEED): math.tau}


@dataclass(frozen=True, slots=True)
class Real(ValueKind):
    name = "quantity"
    is_compound = False

    def parts(self, value: float) -> tuple[float, ...]:
        return (value,)

    def rebuilt(self, parts: Sequence[float], like: Any) -> float:
        return parts[0]

    def settled(self, value: float, unit: Unit) -> float:
        check_finite([value], unit)
        return value

    def write(self, value: float, quantity: "Quantity") -> str:
        return write_number(value, quantity.unit)

    def read(self, text: str, quantity: "Quantity") -> float:
        return read_number(text, quantity.unit)

    def show(self, value: float, quantity: "Quantity", pen: Pen) -> str:
        return pen.number(in_unit(value, quantity.unit)) + pen.unit


@dataclass(frozen=True, slots=True)
class Sexagesimal(Real):
    """An angle that is shown in degrees, minutes and seconds."""

    @classmethod
    def declared(cls, fields: Fields, unit: Unit) -> Self:
        if unit.kind is not Kind.ANGLE:
            with at("unit"):
                raise FormatError("needs a unit of angle, such as deg", "нужна единица угла, например deg")
        return cls()

    def show(self, value: float, quantity: "Quantity", pen: Pen) -> str:
        minutes, seconds = divmod(round(abs(math.degrees(value)) * 3600), 60)
        return pen.words(f"{'−' if value < 0 else ''}{minutes // 60}°{minutes % 60:02}′{seconds:02}″")


NUMBER = Real()


def in_unit(value: float, unit: Unit) -> float:
    """Rounding clears the dust that an offset leaves around 0 °C."""
    return round(unit.from_si(value), 9) if unit.offset else unit.from_si(value)


def write_number(value: float, unit: Unit) -> str:
    return f"{in_unit(value, unit) + 0.0:.10g} {unit.text}".strip()


def read_number(text: str, wanted: Unit) -> float:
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
