"""Operations that take or give something other than a real number. Each kind of value lists its own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from problems.formulas.nodes import Compute, Node
from problems.formulas.shapes import Form, Shape
from problems.formulas.sorts import Sort
from problems.units import PLAIN

_WORK = 50


@dataclass(frozen=True, slots=True, eq=False)
class Operation:
    """Several may share a name; `takes` is the form of the first argument, and tells them apart.

    `latex` has `#1`, `#2`… for the arguments, `#*` for all, and `#(1)` for one that needs brackets if it is compound.
    Without it, the operation is written as a function.
    """

    name: str
    takes: Form
    compute: Callable[..., Any]
    sort: Callable[..., Sort]
    latex: str = ""
    fewest: int = 1
    most: int = 1


@dataclass(frozen=True, slots=True)
class Apply(Node):
    operation: Operation
    arguments: tuple[Node, ...]

    def sort(self) -> Sort:
        return self.operation.sort(*(argument.sort() for argument in self.arguments))

    def work(self) -> int:
        return _WORK + Node.work(self)

    def compile(self) -> Compute:
        operation, arguments = self.operation.compute, [argument.compile() for argument in self.arguments]
        return lambda values: operation(*[argument(values) for argument in arguments])


@dataclass(frozen=True, slots=True)
class Fixed(Node):
    """A value with no dimension that is known when the file is read: the imaginary unit, or a chemical equation."""

    value: Any
    shape: Shape
    latex: str

    def sort(self) -> Sort:
        return Sort(PLAIN, shape=self.shape)

    def compile(self) -> Compute:
        value = self.value
        return lambda _: value
