"""An equation in the step's own name: rearranged if it is linear, or else solved for a root between two bounds."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from problems import limits
from problems.errors import FormatError, SolveError, at
from problems.fields import Fields, expect
from problems.formulas.formula import read_amount
from problems.formulas.nodes import Arithmetic, Compare, Compute, Name, Negate, Node, Number, Values
from problems.formulas.parsing import parse
from problems.formulas.scope import Scope
from problems.formulas.sorts import Sort
from problems.steps.kind import Context, StepKind

_PRECISION = 1e-13


@dataclass(frozen=True, slots=True)
class Root(Node):
    unknown: Name
    left: Node
    right: Node
    low: Node
    high: Node

    def sort(self) -> Sort:
        return self.unknown.sort()

    def inputs(self) -> frozenset[str]:
        return Node.inputs(self) - {self.unknown.name}

    def work(self) -> int:
        return limits.LOOP_PASSES * Node.work(self)

    def compile(self) -> Compute:
        name, low, high = self.unknown.name, self.low.compile(), self.high.compile()
        difference = Arithmetic("-", self.left, self.right).compile()

        def root(values: Values) -> float:
            scope = dict(values)

            def residual(trial: float) -> Any:
                scope[name] = trial
                return difference(scope)

            return _find_root(residual, low(values), high(values))

        return root


@dataclass(frozen=True, slots=True)
class Rearranged(Node):
    """A linear equation, kept for showing, with the formula that it rearranges to."""

    equation: list[Node]  # a list, so that walking the tree sees only what is computed
    solution: Node

    def sort(self) -> Sort:
        return self.solution.sort()

    def compile(self) -> Compute:
        return self.solution.compile()


def _find_root(residual: Callable[[float], float], a: float, b: float) -> float:
    """Ridders' method: as sure as bisection, and much faster on smooth curves."""
    at_a, at_b = residual(a), residual(b)
    if at_a * at_b > 0:
        raise SolveError("the equation has no root in the expected range", "у уравнения нет корня в ожидаемых пределах")
    previous = a
    for _ in range(limits.LOOP_PASSES // 2):
        if at_a == 0 or at_b == 0:
            return a if at_a == 0 else b
        middle = (a + b) / 2
        at_middle = residual(middle)
        x = middle + (middle - a) * (1 if at_a > at_b else -1) * at_middle / (at_middle**2 - at_a * at_b) ** 0.5
        if abs(x - previous) <= _PRECISION * abs(x):
            break
        previous, at_x = x, residual(x)
        if at_middle * at_x < 0:
            a, at_a, b, at_b = middle, at_middle, x, at_x
        elif at_a * at_x < 0:
            b, at_b = x, at_x
        else:
            a, at_a = x, at_x
    return x


def read_equation(text: Any, scope: Scope) -> Compare:
    equation = parse(expect(text, str), scope)
    if not isinstance(equation, Compare) or equation.op != "==":
        raise FormatError("write an equation as left == right", "уравнение записывается так: слева == справа")
    Arithmetic("-", equation.left, equation.right).sort()
    return equation


def read(fields: Fields, context: Context) -> Node:
    own = context.own
    with at("equation"):
        equation = read_equation(fields.raw("equation"), context.scope)
        if "between" not in fields:
            return _rearranged(equation, own)
    bounds = fields.need("between", list)
    with at("between"):
        if len(bounds) != 2:
            raise FormatError("needs two bounds", "нужны две границы")
        low, high = (read_amount(bound, context.plain_scope, own.unit).node for bound in bounds)
    return Root(own, equation.left, equation.right, low, high)


def _rearranged(equation: Compare, own: Name) -> Node:
    from problems.formulas.symbolic import linear_form  # sympy is slow to import

    [[factor]], [constant] = linear_form([equation], [own.name])
    if isinstance(factor, Negate) or factor == Number(-1.0):
        [[factor]], [constant] = linear_form([Compare("==", equation.right, equation.left)], [own.name])
    return Rearranged([equation], constant if factor == Number(1.0) else Arithmetic("/", constant, factor))


EQUATION = StepKind(read)
