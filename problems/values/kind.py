"""What every kind of value can do."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self

from problems.fields import Fields
from problems.formulas.nodes import Node
from problems.formulas.shapes import REAL, Shape
from problems.numbers import round_to_digits, superscript
from problems.units import Unit

if TYPE_CHECKING:
    from problems.model import Quantity

# A part this much smaller than the largest is what floating point leaves of a zero.
_DUST = 1e-12


@dataclass(frozen=True, slots=True)
class Pen:
    """Writes for a reader, as plain text or as LaTeX. `unit` is the quantity's, with the space before it."""

    lang: str
    is_latex: bool
    number: Callable[[float], str]
    words: Callable[[str], str]
    unit: str

    def either(self, text: str, latex: str) -> str:
        return latex if self.is_latex else text

    def bracketed(self, inner: str) -> str:
        return self.either(f"({inner})", rf"\left({inner}\right)")

    def power_of_ten(self, power: int) -> str:
        return self.either(f"·10{superscript(power)}", rf"\cdot 10^{{{power}}}") if power else ""

    def listed(self, items: Sequence[str]) -> str:
        """Russian has decimal commas."""
        return ((";" if self.lang == "ru" else ",") + self.either(" ", r"\;")).join(items)


@dataclass(frozen=True, slots=True)
class ValueKind:
    """Values are in SI, and are hashable. An instance holds what one given or step declares, such as a size."""

    name: ClassVar[str]  # as commands print it under `kinds`
    is_compound: ClassVar[bool] = True  # anything but one real number or an option

    @classmethod
    def declared(cls, fields: Fields, unit: Unit) -> Self:
        return cls()

    @property
    def shape(self) -> Shape:
        return REAL

    def own_notation(self, text: str) -> Node | None:
        """The tree of an author's `formula`, for a kind that is not written as arithmetic."""
        return None

    def finished(self, node: Node) -> Node:
        """The step's tree, from the one that the author wrote."""
        return node

    def check_key(self, node: Node) -> None:
        """Raises `FormatError` for a tree that would do for a slip, but cannot be the right answer."""

    def parts(self, value: Any) -> tuple[float, ...]:
        """The real numbers that the value is made of."""
        raise NotImplementedError

    def rebuilt(self, parts: Sequence[float], like: Any) -> Any:
        """The value with these parts, and with all else (a size, the substances) from `like`."""
        raise NotImplementedError

    def rounded(self, value: Any, unit: Unit, digits: int) -> Any:
        """Each part to so many significant digits of the unit."""
        parts = [unit.to_si(round_to_digits(unit.from_si(part), digits)) for part in self.parts(value)]
        return self.rebuilt(parts, value)

    def figures(self, value: Any) -> tuple[float, ...]:
        """Numbers that are near for two values if one is a right answer for the other."""
        return self.parts(value)

    def scales(self, value: Any) -> tuple[float, ...]:
        """For each figure, the size that a relative tolerance is a share of."""
        figures = self.figures(value)
        return (math.hypot(*figures),) * len(figures)

    def settled(self, value: Any, unit: Unit) -> Any:
        """What a formula gave, as the step holds it. Raises one of `nodes.FAILURES` if that cannot be."""
        parts = self.parts(value)
        check_finite(parts, unit)
        largest = max(map(abs, parts), default=0.0)
        return self.rebuilt([0.0 if abs(part) <= _DUST * largest else part for part in parts], value)

    def write(self, value: Any, quantity: "Quantity") -> str:
        """As it is stored."""
        raise NotImplementedError

    def read(self, text: str, quantity: "Quantity") -> Any:
        """From the stored form, in any unit that fits. Raises `InputError`."""
        raise NotImplementedError

    def printed(self, text: str) -> Any:
        """The stored form as commands print it in JSON."""
        return text

    def show(self, value: Any, quantity: "Quantity", pen: Pen) -> str:
        raise NotImplementedError


def check_finite(parts: Sequence[float], unit: Unit) -> None:
    """In SI, and as they are shown."""
    if not all(math.isfinite(part / unit.factor) for part in parts):
        raise OverflowError


def up_to_factor(parts: Sequence[float]) -> tuple[float, ...]:
    """The same for every multiple: the first of the largest parts becomes 1."""
    largest = max(parts, key=lambda part: float(f"{abs(part):.9g}")) or 1.0
    return tuple(part / largest for part in parts)
