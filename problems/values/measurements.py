"""A measurement with its uncertainty, held unrounded: `9.81237 ± 0.03412 m/s**2`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from problems.errors import InputError, SolveError
from problems.formulas import sorts
from problems.formulas.operations import Operation
from problems.formulas.shapes import Shape
from problems.formulas.sorts import Sort
from problems.numbers import format_places, last_place
from problems.units import Unit
from problems.values.arrays import element_of, nth
from problems.values.kind import Pen, ValueKind, check_finite
from problems.values.numbers import in_unit, read_number

if TYPE_CHECKING:
    from problems.model import Quantity

_SHAPE = Shape("measurement", (2,), names=("value", "error"))
_ERROR_DIGITS = 2
_EVERYDAY_PLACES = range(-7, 1)


@dataclass(frozen=True, slots=True)
class Measurement:
    value: float
    error: float


@dataclass(frozen=True, slots=True)
class Measured(ValueKind):
    name = "measurement"

    @property
    def shape(self) -> Shape:
        return _SHAPE

    def parts(self, value: Measurement) -> tuple[float, ...]:
        return (value.value, value.error)

    def rebuilt(self, parts: Sequence[float], like: Any) -> Measurement:
        return Measurement(*parts)

    def scales(self, value: Measurement) -> tuple[float, ...]:
        return (abs(value.value), value.error)

    def settled(self, value: Measurement, unit: Unit) -> Measurement:
        check_finite(self.parts(value), unit)
        if value.error <= 0:
            raise SolveError("the uncertainty must be above zero", "погрешность должна быть больше нуля")
        return value

    def write(self, value: Measurement, quantity: "Quantity") -> str:
        unit = quantity.unit
        return f"{in_unit(value.value, unit) + 0.0:.10g} ± {value.error / unit.factor:.10g} {unit.text}".strip()

    def read(self, text: str, quantity: "Quantity") -> Measurement:
        digits, sign, rest = text.partition("±")
        error, _, unit = rest.strip().partition(" ")
        if sign:
            value, above, zero = (read_number(f"{each} {unit}", quantity.unit) for each in (digits, error, "0"))
            if above > zero:
                return Measurement(value, above - zero)
        raise InputError("write it as 9.81 ± 0.03, then a unit", "нужна запись вида 9.81 ± 0.03 и единица")

    def show(self, value: Measurement, quantity: "Quantity", pen: Pen) -> str:
        """The uncertainty has two digits, or as many as the step asks for, and the value ends at the same place."""
        numbers = (in_unit(value.value, quantity.unit), value.error / quantity.unit.factor)
        place = last_place(numbers[1], quantity.significant_digits or _ERROR_DIGITS)
        power = 0 if place in _EVERYDAY_PLACES else max(place, math.floor(math.log10(max(map(abs, numbers)))))
        texts = (pen.words(format_places(number / 10.0**power, pen.lang, power - place)) for number in numbers)
        shown = pen.either(" ± ", r" \pm ").join(texts)
        scale = pen.power_of_ten(power)
        return (pen.bracketed(shown) if scale or pen.unit else shown) + scale + pen.unit


def _sort(value: Sort, error: Sort) -> Sort:
    return Sort(sorts.dimension_of(sorts.common(value, error)), shape=_SHAPE)


PLUS_MINUS = Operation("±", "number", Measurement, _sort, r"#1 \pm #(2)", 2, 2)
OPERATIONS = (Operation("[n]", "measurement", lambda m, place: nth((m.value, m.error), place), element_of, "", 2, 2),)
