"""The nodes that work on a formula rather than on its value: derivatives, integrals, roots and the like."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from problems import limits
from problems.errors import FormatError, SolveError
from problems.formulas import sorts
from problems.formulas.nodes import FAILURES, Arithmetic, Compare, Compute, Negate, Node, Number, Values
from problems.formulas.shapes import Shape
from problems.formulas.sorts import NUMBER, TRUTH, Sort
from problems.formulas.variables import Expression, Variable, free_variables
from problems.units import PLAIN

# How many arguments each takes. The second, where there is one, is a variable.
ARGUMENTS = {
    "diff": (2, 3),
    "integrate": (2, 4),
    "at": (3, 3),
    "solve": (2, 2),
    "roots": (2, 2),
    "charpoly": (2, 2),
    "with_initial": (4, 7),
    **dict.fromkeys(("simplify", "expand", "factor", "numerator", "denominator"), (1, 1)),
}
# These are worked out once in letters, and serve every variant.
GENERIC = ("diff", "numerator", "denominator")
_CHEAP = (*GENERIC, "at", "roots", "charpoly")
_CHEAP_WORK, _ALGEBRA_WORK, _POINTS_OF_INTEGRAL = 2_000, 200_000, 5_000
_MOST_ORDER = 6
_PIECES = (1, 32)
_CLOSENESS = 1e-6
_SAMPLES, _FEWEST_SAMPLES = 16, 3


@dataclass(frozen=True, slots=True)
class Calculus(Node):
    function: str
    body: Node
    variable: Variable | None = None
    more: tuple[Node, ...] = ()

    @property
    def bound(self) -> frozenset[str]:
        """The variables of the body that the result no longer has."""
        if self.variable is None:
            return frozenset()
        if self.function == "with_initial":
            return free_variables(self.body) - {self.variable.name}
        is_gone = self.function in ("at", "solve", "roots") or (self.function == "integrate" and self.more)
        return frozenset([self.variable.name] if is_gone else [])

    def inputs(self) -> frozenset[str]:
        own = self.body.inputs() | (self.variable.inputs() if self.variable else frozenset())
        return (own - self.bound).union(*(part.inputs() for part in self.more))

    def work(self) -> int:
        if self.function == "integrate" and self.more:
            return _POINTS_OF_INTEGRAL * Node.work(self)
        return Node.work(self) + (_CHEAP_WORK if self.function in _CHEAP else _ALGEBRA_WORK)

    def sort(self) -> Sort:
        body, x = self.body.sort(), self.variable.sort() if self.variable else NUMBER
        if self.function == "charpoly":
            if body.shape.form != "matrix" or body.shape.is_complex or len(set(body.shape.size)) != 1:
                raise FormatError("charpoly needs a square matrix", "для charpoly нужна квадратная матрица")
            return sorts.power(sorts.require(x, body.real), body.shape.size[0])
        sorts.dimension_of(body)
        match self.function, self.more:
            case "diff", _:
                return sorts.product(body, sorts.power(x, -self._order()))
            case "integrate", [_]:
                raise FormatError("an integral takes both limits, or none", "у интеграла два предела или ни одного")
            case "integrate" | "at", _:
                for end in self.more:
                    sorts.require(end.sort(), x)
                return body if self.function == "at" else sorts.product(body, x)
            case "solve", _:
                return x
            case "roots", _:
                return x.shaped(Shape("set"))
            case "with_initial", [start, *wanted]:
                self._check_initial(start, wanted, body, x)
            case "numerator" | "denominator", _:
                return Sort(PLAIN, is_zero=True)  # the two share the dimension in any way, so each fits any
        return body

    def _order(self) -> float:
        order = self.more[0] if self.more else Number(1.0)
        if type(order) is not Number or order.si not in range(1, _MOST_ORDER + 1):
            raise FormatError(
                f"the order of a derivative is a whole number from 1 to {_MOST_ORDER}",
                f"порядок производной — целое число от 1 до {_MOST_ORDER}",
            )
        return order.si

    def _check_initial(self, start: Node, wanted: list[Node], body: Sort, x: Sort) -> None:
        sorts.require(start.sort(), x)
        for order, value in enumerate(wanted):
            sorts.require(value.sort(), sorts.product(body, sorts.power(x, -order)))
        if len(wanted) != len(self.bound):
            raise FormatError(
                "with_initial needs as many initial values as the formula has constants",
                "для with_initial нужно столько начальных значений, сколько в формуле постоянных",
            )

    def compile(self) -> Compute:
        from problems.formulas.unfolding import Unfolder, roots_of  # which is built on these nodes

        body, more, letters = self.body.compile(), [part.compile() for part in self.more], free_variables(self)
        name = self.variable.name if self.variable else ""
        if self.function == "at":
            return lambda values: body({**values, name: more[0](values)})
        if self.function == "integrate" and more:
            return lambda values: _area(lambda x: body({**values, name: x}), more[0](values), more[1](values))
        if self.function == "roots":
            return lambda values: roots_of(Unfolder(values, frozenset([name])).tree(self.body), name)
        return lambda values: Unfolder(values, letters).worked(self).compile()(values)


@dataclass(frozen=True, slots=True)
class InLetters(Node):
    """What makes a step's value a formula: `letters` stay as they are, and all other names give way to numbers."""

    body: Node
    letters: tuple[str, ...]

    def sort(self) -> Sort:
        return self.body.sort()

    def inputs(self) -> frozenset[str]:
        return self.body.inputs() - (free_variables(self.body) & set(self.letters))

    def compile(self) -> Compute:
        from problems.formulas.unfolding import Unfolder  # which is built on these nodes

        return lambda values: Expression(Unfolder(values, frozenset(self.letters)).whole(self.body))


@dataclass(frozen=True, slots=True)
class Identity(Node):
    """An equation that holds for all values of its variables, as a differential equation does for its solution."""

    equation: Compare

    def sort(self) -> Sort:
        return sorts.require(self.equation.sort(), TRUTH)

    def inputs(self) -> frozenset[str]:
        return self.equation.inputs() - free_variables(self.equation)

    def work(self) -> int:
        return min(_SAMPLES * Node.work(self), limits.OPERATIONS)

    def compile(self) -> Compute:
        terms = [term.compile() for term in _terms(Arithmetic("-", self.equation.left, self.equation.right))]
        variables = {node.name: node for node in self.walk() if isinstance(node, Variable)}
        random = Random(0)
        # A time or a length may matter on any scale.
        points = [
            {
                name: random.uniform(0.1, 2) / (1 if variable.unit.dimension == PLAIN else 10 ** (n % 7))
                for name, variable in variables.items()
            }
            for n in range(_SAMPLES)
        ]

        def holds(values: Values) -> bool:
            sums = [sizes for point in points if (sizes := _sum_and_size(terms, {**values, **point}))]
            if len(sums) < _FEWEST_SAMPLES:
                return False
            usual = sorted(size for _, size in sums)[len(sums) // 2]
            return all(abs(total) <= _CLOSENESS * max(size, usual / 1000) for total, size in sums)

        return holds


def _terms(node: Node) -> list[Node]:
    if isinstance(node, Arithmetic) and node.op in ("+", "-"):
        return [*_terms(node.left), *(term if node.op == "+" else Negate(term) for term in _terms(node.right))]
    return [node]


def _sum_and_size(terms: list[Compute], values: Values) -> tuple[float, float] | None:
    try:
        numbers = [term(values) for term in terms]
        size = math.fsum(map(abs, numbers))
        return (math.fsum(numbers), size) if math.isfinite(size) else None
    except FAILURES:
        return None


def _area(height: Callable[[float], Any], low: float, high: float) -> float:
    from mpmath import fp

    def integral(function: Callable[[float], float], pieces: int) -> tuple[float, float]:
        def inside(share: float) -> float:
            x = low + share * (high - low)
            return 0.0 if x in (low, high) else function(x)  # an end may be a pole

        area, error = fp.quad(inside, fp.linspace(0, 1, pieces + 1), error=True, maxdegree=6 if pieces == 1 else 4)
        return area, error

    # mpmath's error is absolute, so it works on a curve of about unit size.
    scale = max(abs(height(low + (n + 0.37) / 8 * (high - low))) for n in range(8)) or 1.0
    for pieces in _PIECES:
        area, error = integral(lambda x: height(x) / scale, pieces)
        if error <= _CLOSENESS * max(abs(area), _CLOSENESS):
            return round(area, 14) * scale * (high - low)
    raise SolveError(
        "the integral does not settle; split it where the curve breaks",
        "интеграл не сходится; разбейте его в точках излома или разрыва",
    )
