"""A complex number, held as Python's `complex`: `3+4j ohm`. A phasor is one that is shown by its size and angle."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from problems.errors import FormatError, InputError, at
from problems.fields import Fields
from problems.formulas import sorts
from problems.formulas.functions import FUNCTIONS
from problems.formulas.operations import Fixed, Operation
from problems.formulas.shapes import COMPLEX, Shape
from problems.formulas.sorts import NUMBER, Sort
from problems.units import Unit
from problems.values.kind import Pen, ValueKind
from problems.values.numbers import read_number

if TYPE_CHECKING:
    from problems.model import Quantity

IMAGINARY_UNIT = Fixed(1j, COMPLEX, "j")
_DUST = 1e-13


@dataclass(frozen=True, slots=True)
class Complex(ValueKind):
    name = "complex"

    @classmethod
    def declared(cls, fields: Fields, unit: Unit) -> Self:
        refuse_offset(unit)
        return cls()

    @property
    def shape(self) -> Shape:
        return COMPLEX

    def parts(self, value: complex) -> tuple[float, ...]:
        return (float(value.real), float(value.imag))

    def rebuilt(self, parts: Sequence[float], like: Any) -> complex:
        return complex(*parts)

    def write(self, value: complex, quantity: "Quantity") -> str:
        number = value / quantity.unit.factor
        return f"{number.real + 0.0:.10g}{number.imag + 0.0:+.10g}j {quantity.unit.text}".strip()

    def read(self, text: str, quantity: "Quantity") -> complex:
        digits, _, unit = " ".join(text.split()).partition(" ")
        try:
            number = complex(digits)
            return complex(*(read_number(f"{part!r} {unit}", quantity.unit) for part in self.parts(number)))
        except InputError:
            raise
        except ValueError:
            raise InputError("write it as 3+4j, then a space and a unit", "нужны число вида 3+4j и единица") from None

    def show(self, value: complex, quantity: "Quantity", pen: Pen) -> str:
        shown = rectangular(value / quantity.unit.factor, pen)
        return (pen.bracketed(shown) if pen.unit and value.real and value.imag else shown) + pen.unit


@dataclass(frozen=True, slots=True)
class Phasor(Complex):
    def show(self, value: complex, quantity: "Quantity", pen: Pen) -> str:
        size, angle = pen.number(abs(value) / quantity.unit.factor), pen.number(math.degrees(_angle(value)))
        return pen.either(f"{size}∠{angle}°", rf"{size}\angle{{{angle}}}\text{{°}}") + pen.unit


def refuse_offset(unit: Unit) -> None:
    if unit.offset:
        with at("unit"):
            raise FormatError(
                "this kind of value cannot be in °C or °F; use K or delta_degC",
                "такую величину нельзя задать в °C или °F; используйте K или delta_degC",
            )


def rectangular(number: complex, pen: Pen) -> str:
    if not number.imag:
        return pen.number(number.real)
    minus, imaginary = pen.either("−", "-"), "j" + pen.number(abs(number.imag))
    if not number.real:
        return imaginary if number.imag > 0 else minus + imaginary
    return f"{pen.number(number.real)} {'+' if number.imag > 0 else minus} {imaginary}"


def _clean(number: complex) -> complex:
    """A quarter turn leaves 10⁻¹⁷ in the real part, and a zero with a sign would turn 180° into −180°."""
    least = _DUST * abs(number)
    return complex(*(part if abs(part) > least else 0.0 for part in (number.real, number.imag)))


def _angle(number: complex) -> float:
    return cmath.phase(_clean(number))


def _plain(sort: Sort) -> Sort:
    sorts.require(sort.real, NUMBER)
    return NUMBER.shaped(COMPLEX)


def _size(sort: Sort) -> Sort:
    return Sort(sorts.dimension_of(sort.real))


def _plain_angle(sort: Sort) -> Sort:
    _size(sort)
    return NUMBER


def _polar(size: Sort, angle: Sort) -> Sort:
    sorts.require(angle, NUMBER)
    return Sort(sorts.dimension_of(size), shape=COMPLEX)


def _power(base: Sort, exponent: Sort) -> Sort:
    sorts.require(exponent, NUMBER.shaped(COMPLEX))
    return _plain(base)


def _counterpart(name: str, compute: Callable[[complex], complex], latex: str = "") -> Operation:
    def sort(argument: Sort) -> Sort:
        return FUNCTIONS[name].sort(argument.real).shaped(COMPLEX)

    return Operation(name, "number", lambda number: compute(_clean(number)), sort, latex)


# What the functions of real numbers become when their argument is complex.
COUNTERPARTS = {
    operation.name: operation
    for operation in (
        *(_counterpart(name, getattr(cmath, name)) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")),
        _counterpart("sqrt", cmath.sqrt, r"\sqrt{#1}"),
        _counterpart("exp", cmath.exp, "e^{#1}"),
        _counterpart("ln", cmath.log),
        Operation("abs", "number", abs, _size, r"\left| #1 \right|"),
        Operation("**", "number", lambda base, power: complex(base) ** power, _power, "{#(1)}^{#2}", 2, 2),
    )
}
OPERATIONS = (
    *(operation for name, operation in COUNTERPARTS.items() if name != "**"),
    Operation("re", "number", lambda number: _clean(number).real, _size, r"\,\text{Re}\left(#1\right)"),
    Operation("im", "number", lambda number: _clean(number).imag, _size, r"\,\text{Im}\left(#1\right)"),
    Operation("arg", "number", _angle, _plain_angle),
    Operation("conj", "number", lambda number: number.conjugate(), lambda z: _size(z).shaped(z.shape), "{#(1)}^{*}"),
    Operation("polar", "number", cmath.rect, _polar, r"#(1)\angle{#(2)}", 2, 2),
)
