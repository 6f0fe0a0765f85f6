"""A vector: so many numbers of one unit, in order."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from problems.errors import FormatError, at
from problems.fields import Fields, check_name, expect
from problems.formulas import sorts
from problems.formulas.operations import Operation
from problems.formulas.shapes import Shape
from problems.formulas.sorts import Sort
from problems.units import Unit
from problems.values.arrays import Array, Listed, check_size, declares_complex, element_of, nth
from problems.values.kind import Pen, up_to_factor

if TYPE_CHECKING:
    from problems.model import Quantity

_AXES = ("x", "y", "z")


@dataclass(frozen=True, slots=True)
class Vector(Listed):
    """With `up_to` "factor", any multiple but zero is as right: an eigenvector, or a direction."""

    name = "vector"
    size: int = 0
    components: tuple[str, ...] = ()
    up_to: str = ""

    @classmethod
    def declared(cls, fields: Fields, unit: Unit) -> Self:
        with at("components"):
            names = tuple(dict.fromkeys(check_name(expect(name, str)) for name in fields.items("components")))
        written = len(names) if names and "size" not in fields else fields.raw("size")
        with at("size"):
            size = check_size(written)
            if names and size != len(names):
                raise FormatError("differs from the number of components", "не совпадает с числом компонент")
        axes = _AXES[:size] if size <= len(_AXES) else ()
        return cls(declares_complex(fields, unit), size, names or axes, fields.one_of("up_to", ("", "factor"), ""))

    @property
    def shape(self) -> Shape:
        return Shape("vector", (self.size,), self.is_complex, self.components)

    def figures(self, value: Array) -> tuple[float, ...]:
        if not self.up_to:
            return self.parts(value)
        return self.parts(Array(up_to_factor(value.items)))

    def show(self, value: Array, quantity: "Quantity", pen: Pen) -> str:
        return pen.bracketed(pen.listed(self.shown_numbers(value, quantity, pen).items)) + pen.unit


def _product(a: Sort, b: Sort) -> Sort:
    shape = Shape("vector", a.shape.size, a.shape.is_complex or b.shape.is_complex)
    sorts.require(b, b.shaped(shape))
    return sorts.product(a.real, b.real).shaped(shape)


def _cross_sort(a: Sort, b: Sort) -> Sort:
    """In a plane, only the component out of it is left."""
    if a.shape.size not in ((2,), (3,)):
        raise FormatError("cross needs vectors of 2 or 3 numbers", "для cross нужны векторы из 2 или 3 чисел")
    return _product(a, b) if a.shape.size == (3,) else element_of(_product(a, b))


def _cross(first: Array, second: Array) -> Any:
    a, b = first.items, second.items
    if len(a) == 2:
        return a[0] * b[1] - a[1] * b[0]
    return Array.of(a[i] * b[k] - a[k] * b[i] for i, k in ((1, 2), (2, 0), (0, 1)))


def _dot(a: Array, b: Array) -> Any:
    return sum(x * y for x, y in zip(a, b, strict=True))


def _norm(vector: Array) -> float:
    return math.hypot(*map(abs, vector))


def real_element(whole: Sort) -> Sort:
    return Sort(sorts.dimension_of(element_of(whole)))


OPERATIONS = (
    Operation("[n]", "vector", lambda vector, place: nth(vector.items, place), element_of, "{#(1)}_{#2}", 2, 2),
    Operation("dot", "vector", _dot, lambda a, b: element_of(_product(a, b)), r"#(1) \cdot #(2)", 2, 2),
    Operation("cross", "vector", _cross, _cross_sort, r"#(1) \times #(2)", 2, 2),
    *(Operation(name, "vector", _norm, lambda v: Sort(v.dimension), r"\left| #1 \right|") for name in ("norm", "abs")),
    Operation("sum", "vector", sum, element_of),
    Operation("min", "vector", min, real_element),
    Operation("max", "vector", max, real_element),
)
