"""A set of roots: numbers of one unit, in no order. It is held sorted, and a repeated root is held as often."""

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from problems import limits
from problems.errors import SolveError
from problems.fields import Fields
from problems.formulas import sorts
from problems.formulas.operations import Operation
from problems.formulas.shapes import Shape
from problems.formulas.sorts import Sort
from problems.numbers import round_to_digits
from problems.units import Unit
from problems.values.arrays import Array, Listed, declares_complex, element_of, nth, numbers_alike
from problems.values.kind import Pen
from problems.values.vectors import real_element

if TYPE_CHECKING:
    from problems.model import Quantity

# A triple root is computed as three that lie this far apart, and whose mean is exact.
_SPLIT = 1e-4
_DIGITS = 12


@dataclass(frozen=True, slots=True)
class Roots(Listed):
    name = "set"

    @classmethod
    def declared(cls, fields: Fields, unit: Unit) -> Self:
        return cls(declares_complex(fields, unit))

    @property
    def shape(self) -> Shape:
        return Shape("set", is_complex=self.is_complex)

    def rebuilt(self, parts: Sequence[float], like: Array) -> Array:
        return in_order(Listed.rebuilt(self, parts, like))

    def scales(self, value: Array) -> tuple[float, ...]:
        """Roots may differ by orders of size, and each matters."""
        return tuple(abs(root) for root in value for _ in self.element.parts(root))

    def settled(self, value: Array, unit: Unit) -> Array:
        if not len(value):
            raise SolveError("there are no such roots", "таких корней нет")
        if not self.is_complex and any(root.imag for root in value):
            raise SolveError(
                "some roots are complex; give the step “complex = true”, or use real_roots",
                "среди корней есть комплексные; задайте шагу «complex = true» или примените real_roots",
            )
        return in_order(self.element.settled(root if self.is_complex else root.real, unit) for root in value)

    def read(self, text: str, quantity: "Quantity") -> Array:
        return in_order(Listed.read(self, text, quantity))

    def show(self, value: Array, quantity: "Quantity", pen: Pen) -> str:
        inner = pen.listed(self.shown_numbers(value, quantity, pen).items)
        return pen.either(f"{{{inner}}}", rf"\left\{{{inner}\right\}}") + pen.unit


def in_order(roots: Iterable[Any]) -> Array:
    return Array.of(sorted(roots, key=lambda root: (root.real, -root.imag)))


def tidy_roots(found: Sequence[complex]) -> Array:
    """Computed roots without their dust: a repeated root is the same number each time, and a real one is a float."""
    least = max(map(abs, found), default=0.0) * 10**-_DIGITS

    def tidy(root: complex) -> complex | float:
        near = [other for other in found if abs(other - root) <= _SPLIT * abs(root)]
        mean = sum(near) / len(near)
        real, imaginary = (round_to_digits(x, _DIGITS) if abs(x) > least else 0.0 for x in (mean.real, mean.imag))
        return complex(real, imaginary) if imaginary else real

    return in_order(map(tidy, found))


def _set(*items: Sort) -> Sort:
    item = numbers_alike(items)
    return item.shaped(Shape("set", is_complex=item.shape.is_complex))


def _real_set(roots: Sort) -> Sort:
    return roots.shaped(Shape("set"))


def _real(roots: Array) -> Array:
    return Array.of(root.real for root in roots if not root.imag)


def _square_roots(roots: Array) -> Array:
    return roots.map(lambda root: cmath.sqrt(root) if isinstance(root, complex) else math.sqrt(root))


REAL_ONLY = Operation("real_roots", "set", _real, _real_set, r"#1 \cap \mathbb{R}")
OPERATIONS = (
    REAL_ONLY,
    Operation("set", "number", lambda *items: in_order(items), _set, r"\left\{#*\right\}", most=limits.PARTS),
    Operation("[n]", "set", lambda roots, place: nth(in_order(roots).items, place), element_of, "{#(1)}_{#2}", 2, 2),
    Operation("positive", "set", lambda roots: Array.of(x for x in _real(roots) if x > 0), _real_set, r"#1 > 0"),
    Operation("sqrt", "set", _square_roots, lambda s: sorts.power(s.real, 0.5).shaped(s.shape), r"\sqrt{#1}"),
    Operation("min", "set", min, real_element),
    Operation("max", "set", max, real_element),
    Operation("sum", "set", sum, element_of),
)
