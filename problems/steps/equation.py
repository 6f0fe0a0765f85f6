"""An equation in the step's own name: rearranged if it is linear, or else solved for a root between two bounds."""

from dataclasses import dataclass
from typing import Any

from problems import limits
from problems.errors import FormatError, at
from problems.fields import Fields, expect
from problems.formulas.formula import read_amount
from problems.formulas.nodes import Arithmetic, Compare, Compute, Name, Negate, Node, Number, Values
from problems.formulas.parsing import parse
from problems.formulas.root_finding import find_root
from problems.formulas.scope import Scope
from problems.formulas.sorts import Sort
from problems.steps.kind import Context, StepKind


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

            return find_root(residual, low(values), high(values))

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
