"""What vectors, matrices and sets share: they are lists of numbers of one unit, `[1.5 m, -2 m]`."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import TYPE_CHECKING, Any

from problems import limits
from problems.errors import FormatError, InputError
from problems.fields import Fields, too_many
from problems.formulas import sorts
from problems.formulas.operations import Operation
from problems.formulas.shapes import Shape
from problems.formulas.sorts import Sort
from problems.units import Unit
from problems.values.complex_numbers import Complex, rectangular, refuse_offset
from problems.values.kind import Pen, ValueKind
from problems.values.numbers import NUMBER, in_unit

if TYPE_CHECKING:
    from problems.model import Quantity

_LIST = re.compile(r"\s*\[([^\[\]]*)\]\s*")


@dataclass(frozen=True, slots=True)
class Array:
    """Numbers, or for a matrix its rows. A formula's arithmetic works on it as it stands."""

    items: tuple[Any, ...]

    @classmethod
    def of(cls, items: Iterable[Any]) -> "Array":
        return cls(tuple(cls.of(item) if isinstance(item, list | tuple) else item for item in items))

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def nested(self) -> list[Any]:
        return [item.nested() if isinstance(item, Array) else item for item in self]

    def flat(self) -> list[Any]:
        return [number for item in self for number in (item if isinstance(item, Array) else [item])]

    def map(self, change: Callable[[Any], Any]) -> "Array":
        return Array.of(item.map(change) if isinstance(item, Array) else change(item) for item in self)

    def __add__(self, other: "Array") -> "Array":
        return Array.of(a + b for a, b in zip(self, other, strict=True))

    def __sub__(self, other: "Array") -> "Array":
        return self + -other

    def __neg__(self) -> "Array":
        return self * -1.0

    def __mul__(self, other: Any) -> "Array":
        if not isinstance(other, Array):
            return self.map(lambda number: number * other)
        # Each row weighs the other's numbers, or its rows, and adds them up.
        return Array.of(reduce(lambda a, b: a + b, (x * y for x, y in zip(row, other, strict=True))) for row in self)

    def __rmul__(self, number: Any) -> "Array":
        return self * number

    def __truediv__(self, other: Any) -> "Array":
        return self.map(lambda number: number / other)


@dataclass(frozen=True, slots=True)
class Listed(ValueKind):
    """A kind whose value is an `Array`. With `is_complex`, each number has two parts."""

    is_complex: bool = False

    @property
    def element(self) -> ValueKind:
        return Complex() if self.is_complex else NUMBER

    def parts(self, value: Array) -> tuple[float, ...]:
        return tuple(part for number in value.flat() for part in self.element.parts(number))

    def rebuilt(self, parts: Sequence[float], like: Array) -> Array:
        rest = iter(parts)
        return like.map(lambda _: complex(next(rest), next(rest)) if self.is_complex else float(next(rest)))

    def write(self, value: Array, quantity: "Quantity") -> str:
        texts = (self.write(x, quantity) if isinstance(x, Array) else self.element.write(x, quantity) for x in value)
        return f"[{', '.join(texts)}]"

    def read(self, text: str, quantity: "Quantity") -> Array:
        value = Array.of(self.printed(text)).map(lambda item: self.element.read(item, quantity))
        size = self.shape.size
        rows_fit = all(len(row) == size[1] for row in value) if size[1:] else len(value) <= limits.PARTS
        if not rows_fit or (size and len(value) != size[0]):
            raise InputError(f"must be {self.shape.describe().en}", f"здесь нужно: {self.shape.describe().ru}")
        return value

    def printed(self, text: str) -> Any:
        return split_list(text)

    def shown_numbers(self, value: Array, quantity: "Quantity", pen: Pen) -> Array:
        unit = quantity.unit
        return value.map(lambda x: rectangular(x / unit.factor if self.is_complex else in_unit(x, unit), pen))


def split_list(text: str) -> list[str]:
    if not (match := _LIST.fullmatch(text)):
        raise InputError("write a list of values: [1.5 m, -2 m]", "нужен список значений: [1.5 m, -2 m]")
    return [item.strip() for item in match[1].split(",")] if match[1].strip() else []


def declares_complex(fields: Fields, unit: Unit) -> bool:
    if is_complex := fields.get("complex", bool, False):
        refuse_offset(unit)
    return is_complex


def check_size(size: Any) -> int:
    if type(size) is not int or not 1 <= size <= limits.PARTS:
        raise FormatError(f"needs a whole number from 1 to {limits.PARTS}", f"нужно целое число от 1 до {limits.PARTS}")
    return size


def alike(items: Sequence[Sort]) -> Sort:
    """The sort that the items of one list share. A list of bare zeros fits any dimension, as a zero does."""
    if len(items) > limits.PARTS:
        raise too_many(limits.PARTS, "numbers in a list", "чисел в списке")
    shape = max((item.shape for item in items), key=lambda shape: shape.is_complex)
    for item in items:
        sorts.require(item, item.shaped(shape))
    real = reduce(sorts.common, sorted((item.real for item in items), key=lambda sort: not sort.is_zero))
    return Sort(sorts.dimension_of(real), is_zero=all(item.is_zero for item in items), shape=shape)


def numbers_alike(items: Sequence[Sort]) -> Sort:
    common = alike(items)
    sorts.require(common, common.shaped(common.shape.element))
    return common


def element_of(whole: Sort, *places: Sort) -> Sort:
    return Sort(whole.dimension, shape=whole.shape.element)


def _list(*items: Sort) -> Sort:
    item = alike(items)
    if item.shape.form == "vector":
        return item.shaped(Shape("matrix", (len(items), *item.shape.size), item.shape.is_complex))
    return numbers_alike(items).shaped(Shape("vector", (len(items),), item.shape.is_complex))


def nth(items: Sequence[Any], place: float) -> Any:
    """Places count from 1."""
    return items[int(place) - 1]


LIST = Operation("[]", "number", lambda *items: Array(items), _list, r"\left(#*\right)", 1, limits.PARTS)
