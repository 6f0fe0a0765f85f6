"""The tree of a formula, in the author's order.

A node knows its sort and compiles itself to a closure over SI values, so no text is ever evaluated.
"""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from problems.errors import FormatError
from problems.formulas import sorts
from problems.formulas.functions import DUST, FUNCTIONS
from problems.formulas.shapes import REAL, Shape
from problems.formulas.sorts import NUMBER, TRUTH, Sort
from problems.text import NO_TEXT, Text
from problems.units import NO_UNIT, PLAIN, Unit

# A name's SI value or option id; None for a step that does not apply to the variant.
Values = Mapping[str, Any]
Compute = Callable[[Values], Any]
# What a compiled formula raises on numbers that it cannot take.
FAILURES = (ArithmeticError, ValueError, LookupError, TypeError)


@dataclass(frozen=True, slots=True)
class Node:
    def sort(self) -> Sort:
        """Raises `FormatError` where dimensions disagree."""
        raise NotImplementedError

    def compile(self) -> Compute:
        raise NotImplementedError

    def inputs(self) -> frozenset[str]:
        """The names of the givens and steps that it reads."""
        return frozenset().union(*(child.inputs() for child in self.children()))

    def work(self) -> int:
        """The most operations that computing it can take."""
        return 1 + sum(child.work() for child in self.children())

    def children(self) -> Iterator["Node"]:
        for field in fields(self):
            value = getattr(self, field.name)
            yield from (item for item in (value if isinstance(value, tuple) else (value,)) if isinstance(item, Node))

    def map_children(self, change: Callable[["Node"], "Node"]) -> "Node":
        """A copy with each child changed, in the order of `children`."""

        def changed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(changed(item) for item in value)
            return change(value) if isinstance(value, Node) else value

        return replace(self, **{field.name: changed(getattr(self, field.name)) for field in fields(self)})

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children():
            yield from child.walk()


@dataclass(frozen=True, slots=True)
class Number(Node):
    """A number as written, in its unit."""

    number: float
    unit: Unit = NO_UNIT

    @property
    def si(self) -> float:
        return self.unit.to_si(self.number)

    def sort(self) -> Sort:
        return Sort(self.unit.dimension, is_zero=self.number == 0 and self.unit is NO_UNIT)

    def compile(self) -> Compute:
        value = self.si
        return lambda _: value


@dataclass(frozen=True, slots=True)
class Constant(Number):
    """A number with a name: π, g, or one that the course or the problem defines."""

    name: str = ""
    label: Text = NO_TEXT
    symbol: Text = NO_TEXT


@dataclass(frozen=True, slots=True)
class Option(Node):
    id: str

    def sort(self) -> Sort:
        return Sort(options=frozenset([self.id]))

    def compile(self) -> Compute:
        option = self.id
        return lambda _: option


@dataclass(frozen=True, slots=True)
class Name(Node):
    name: str
    unit: Unit = NO_UNIT
    options: frozenset[str] | None = None
    shape: Shape = REAL

    def sort(self) -> Sort:
        if self.options:
            return Sort(options=self.options)
        return Sort(self.unit.dimension, unit=self.unit, shape=self.shape)

    def compile(self) -> Compute:
        name = self.name
        return lambda values: values[name]

    def inputs(self) -> frozenset[str]:
        return frozenset([self.name])


@dataclass(frozen=True, slots=True)
class Negate(Node):
    operand: Node

    def sort(self) -> Sort:
        return Arithmetic("*", Number(-1.0), self.operand).sort()

    def compile(self) -> Compute:
        operand = self.operand.compile()
        return lambda values: -operand(values)


FOUR_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
# Unlike **, math.pow never gives a complex number.
_ARITHMETIC = FOUR_OPERATIONS | {"**": math.pow}


def _applied(operation: Callable[[Any, Any], Any], left: Node, right: Node) -> Compute:
    """Names and numbers are read in place: a call for each would be half the cost of a formula."""
    match left, right:
        case Name(name=first), Name(name=second):
            return lambda values: operation(values[first], values[second])
        case Name(name=first), Number(si=number):
            return lambda values: operation(values[first], number)
        case Number(si=number), Name(name=second):
            return lambda values: operation(number, values[second])
    a, b = left.compile(), right.compile()
    match left, right:
        case Name(name=first), _:
            return lambda values: operation(values[first], b(values))
        case _, Name(name=second):
            return lambda values: operation(a(values), values[second])
        case _, Number(si=number):
            return lambda values: operation(a(values), number)
    return lambda values: operation(a(values), b(values))


@dataclass(frozen=True, slots=True)
class Arithmetic(Node):
    op: str
    left: Node
    right: Node

    def sort(self) -> Sort:
        left, right = self.left.sort(), self.right.sort()
        if left.shape is REAL and right.shape is REAL:
            return self._real_sort(left, right)
        shape = sorts.shape_of(self.op, left, right)
        return self._real_sort(left.real, right.real).shaped(shape)

    def _real_sort(self, left: Sort, right: Sort) -> Sort:
        if self.op in ("+", "-"):
            return Sort(sorts.dimension_of(sorts.common(left, right)))
        if self.op != "**":
            return sorts.product(left, right if self.op == "*" else sorts.power(right, -1))
        sorts.require(right, NUMBER)
        if sorts.same_dimension(sorts.dimension_of(left), PLAIN):
            return NUMBER
        try:
            return sorts.power(left, self.right.compile()({}))
        except FAILURES:
            raise FormatError(
                "only a plain number can be raised to a power that varies; use a ratio or in_units",
                "в переменную степень можно возводить только безразмерное число; возьмите отношение или in_units",
            ) from None

    def compile(self) -> Compute:
        return _applied(_ARITHMETIC[self.op], self.left, self.right)


@dataclass(frozen=True, slots=True)
class ComplexPower(Arithmetic):
    def compile(self) -> Compute:
        return _applied(lambda base, power: complex(base) ** power, self.left, self.right)


def equal(a: Any, b: Any) -> bool:
    return a == b or (isinstance(a, float) and isinstance(b, float) and math.isclose(a, b, rel_tol=DUST))


_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": equal,
    "!=": lambda a, b: not equal(a, b),
    "<": lambda a, b: a < b and not equal(a, b),
    "<=": lambda a, b: a <= b or equal(a, b),
    ">": lambda a, b: a > b and not equal(a, b),
    ">=": lambda a, b: a >= b or equal(a, b),
}


@dataclass(frozen=True, slots=True)
class Compare(Node):
    op: str
    left: Node
    right: Node

    def sort(self) -> Sort:
        left, right = self.left.sort(), self.right.sort()
        both = sorts.common(left, right)
        if self.op not in ("==", "!=") or both.shape != REAL:
            sorts.dimension_of(both)
        elif left.options and right.options and not left.options & right.options:
            sides = " / ".join(", ".join(sorted(options)[:8]) for options in (left.options, right.options))
            raise FormatError(f"these options are never equal: {sides}", f"эти варианты не совпадают никогда: {sides}")
        return TRUTH

    def compile(self) -> Compute:
        return _applied(_COMPARISONS[self.op], self.left, self.right)


@dataclass(frozen=True, slots=True)
class Logic(Node):
    """`and` and `or` of several conditions, or `not` of one."""

    op: str
    operands: tuple[Node, ...]

    def sort(self) -> Sort:
        for operand in self.operands:
            sorts.require(operand.sort(), TRUTH)
        return TRUTH

    def compile(self) -> Compute:
        first, *rest = self.operands
        a = first.compile()
        if self.op == "not":
            return lambda values: not a(values)
        if not rest:
            return a
        b = Logic(self.op, tuple(rest)).compile()
        if self.op == "and":
            return lambda values: a(values) and b(values)
        return lambda values: a(values) or b(values)


@dataclass(frozen=True, slots=True)
class Branch(Node):
    condition: Node
    then: Node
    otherwise: Node

    def sort(self) -> Sort:
        sorts.require(self.condition.sort(), TRUTH)
        return sorts.common(self.then.sort(), self.otherwise.sort())

    def compile(self) -> Compute:
        condition, then, otherwise = self.condition.compile(), self.then.compile(), self.otherwise.compile()
        return lambda values: then(values) if condition(values) else otherwise(values)


@dataclass(frozen=True, slots=True)
class Call(Node):
    function: str
    arguments: tuple[Node, ...]

    def sort(self) -> Sort:
        return FUNCTIONS[self.function].sort(*(argument.sort() for argument in self.arguments))

    def work(self) -> int:
        return FUNCTIONS[self.function].extra_work + Node.work(self)

    def compile(self) -> Compute:
        function = FUNCTIONS[self.function].compute
        first, *rest = (argument.compile() for argument in self.arguments)
        if not rest:
            return lambda values: function(first(values))
        return lambda values: function(first(values), *[argument(values) for argument in rest])


@dataclass(frozen=True, slots=True)
class InUnit(Node):
    """A quantity as the plain number that it is in a unit: how it enters an empirical formula."""

    operand: Node
    unit: Unit

    def sort(self) -> Sort:
        sorts.require(self.operand.sort(), Sort(self.unit.dimension))
        return NUMBER

    def compile(self) -> Compute:
        operand, factor, offset = self.operand.compile(), self.unit.factor, self.unit.offset
        return lambda values: (operand(values) - offset) / factor


@dataclass(frozen=True, slots=True)
class WithUnit(Node):
    """A plain number taken in a unit: how it leaves an empirical formula."""

    operand: Node
    unit: Unit

    def sort(self) -> Sort:
        sorts.require(self.operand.sort(), NUMBER)
        return Sort(self.unit.dimension)

    def compile(self) -> Compute:
        operand, factor, offset = self.operand.compile(), self.unit.factor, self.unit.offset
        return lambda values: operand(values) * factor + offset
