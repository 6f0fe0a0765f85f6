"""From an author's formula to a plain tree in stated letters: numbers put in, earlier formulas written out."""

from collections.abc import Set
from dataclasses import dataclass, replace
from typing import Any

from problems import limits
from problems.errors import SolveError
from problems.formulas.calculus import GENERIC, Calculus
from problems.formulas.functions import ICE_POINT
from problems.formulas.nodes import (
    FAILURES,
    Arithmetic,
    Branch,
    Call,
    Constant,
    InUnit,
    Name,
    Negate,
    Node,
    Number,
    Values,
    WithUnit,
)
from problems.formulas.variables import FormulaAt, Variable, bounded, expression_of, substituted
from problems.numbers import round_to_digits
from problems.units import PLAIN
from problems.values.arrays import Array
from problems.values.sets import tidy_roots

# The functions that may stand in a formula which a student types.
WRITTEN_FUNCTIONS = frozenset(
    {"sqrt", "cbrt", "exp", "ln", "lg", "abs", "sign", "erf", "erfc"}
    | {"sin", "cos", "tan", "cot", "asin", "acos", "atan", "sinh", "cosh", "tanh"}
)
_DIGITS = 12


@dataclass(frozen=True, slots=True)
class Unfolder:
    """`letters` must stay letters. With `keeps_names`, the names of other numbers stay too, for the time being."""

    values: Values
    letters: Set[str]
    keeps_names: bool = False

    def whole(self, node: Node) -> Node:
        """In the author's order, unless something was put in, which leaves the likes of 1·x + −3."""
        tree = bounded(self.tree(node))
        return tree if node.inputs() <= self.letters else _only(_algebra("tidy", tree), "tidy")

    def tree(self, node: Node) -> Node:
        match node:
            case Constant(name="pi"):
                return node
            case Constant() if node.name in self.letters:
                return Name(node.name, node.unit)
            case Name() if node.name in self.letters or self.keeps_names:
                return node
            case Number():
                return Number(node.si)
            case Arithmetic() | Negate():
                return node.map_children(self.tree)
            case Call() if node.function in WRITTEN_FUNCTIONS:
                return node.map_children(self.tree)
            case Branch():
                return self.tree(node.then if node.condition.compile()(self.values) else node.otherwise)
        if node.inputs().isdisjoint(self.letters) and not self._has_constant(node):
            return _number(node.compile()(self.values))
        return self._with_letters(node)

    def worked(self, node: Calculus) -> Node:
        inner = replace(self, letters=self.letters | node.bound)
        more = [self.tree(part) for part in node.more]
        variable = [node.variable] if node.variable else []
        if node.function in GENERIC:
            body = replace(inner, keeps_names=True).tree(node.body)
            return self.tree(_only(_algebra(node.function, body, *variable, *more), node.function))
        if node.function == "charpoly":
            return _polynomial(_characteristic(node.body.compile()(self.values)), variable[0])
        body = replace(inner, keeps_names=False).tree(node.body)
        if node.function == "at":
            return substituted(body, {variable[0].name: more[0]})
        if node.function == "with_initial":
            more += [Name(constant) for constant in sorted(node.bound)]
        answers = _algebra(node.function, body, *variable, *more)
        if node.function == "solve" and len(answers) > 1 and variable[0].unit.dimension != PLAIN:
            answers = tuple(filter(_is_positive, answers))
        return _only(answers, node.function)

    def _has_constant(self, node: Node) -> bool:
        return any(isinstance(part, Constant) and part.name in self.letters for part in node.walk())

    def _with_letters(self, node: Node) -> Node:
        match node:
            case FormulaAt():
                parts = dict(zip(node.letters, map(self.tree, node.arguments), strict=True))
                return substituted(expression_of(node.formula.name, self.values).tree, parts)
            case Calculus() if node.function != "roots":
                return self.worked(node)
            case Call(function="kelvin"):
                return self.tree(node.arguments[0])
            case Call(function="celsius"):
                return Arithmetic("-", self.tree(node.arguments[0]), Number(ICE_POINT))
            case InUnit(operand=operand, unit=unit) if not unit.offset:
                return self.tree(operand if unit.factor == 1 else Arithmetic("/", operand, Number(unit.factor)))
            case WithUnit(operand=operand, unit=unit) if not unit.offset:
                return self.tree(operand if unit.factor == 1 else Arithmetic("*", Number(unit.factor), operand))
        letters = ", ".join(sorted(node.inputs() & self.letters))
        raise SolveError(
            f"a letter ({letters}) may stand only in arithmetic and elementary functions",
            f"буква ({letters}) может входить только в арифметические действия и элементарные функции",
        )


def roots_of(tree: Node, variable: str) -> Array:
    import numpy as np

    with np.errstate(all="raise", under="ignore"):
        return tidy_roots(_as_polynomial(tree, variable).trim().roots().tolist())


def _as_polynomial(node: Node, variable: str) -> Any:
    from numpy.polynomial import Polynomial

    if variable not in node.inputs():
        return Polynomial([node.compile()({})])
    found = None
    match node:
        case Name():
            found = Polynomial([0, 1])
        case Negate():
            found = -_as_polynomial(node.operand, variable)
        case Arithmetic(op="+" | "-" | "*" as op):
            left, right = _as_polynomial(node.left, variable), _as_polynomial(node.right, variable)
            found = left * right if op == "*" else left + right if op == "+" else left - right
        case Arithmetic(op=op) if variable not in node.right.inputs():
            left, number = _as_polynomial(node.left, variable), node.right.compile()({})
            found = left * (1 / number) if op == "/" else left ** int(number) if number in range(limits.PARTS) else None
    if found is None or found.degree() > limits.PARTS:
        raise SolveError(
            f"roots needs a polynomial in “{variable}” of degree {limits.PARTS} at most",
            f"для roots нужен многочлен от «{variable}» степени не выше {limits.PARTS}",
        )
    return found


def _characteristic(matrix: Array) -> list[float]:
    """From the highest power down. What is dust against the matrix's size is zero."""
    import numpy as np

    size = float(np.abs(matrix.nested()).max()) or 1.0
    scaled = np.poly(np.array(matrix.nested()) / size).real.tolist()
    return [0.0 if abs(each) < 10**-_DIGITS else each * size**power for power, each in enumerate(scaled)]


def _polynomial(coefficients: list[float], x: Variable) -> Node:
    total: Node = Number(0.0)
    for power, coefficient in enumerate(reversed(coefficients)):
        total = Arithmetic("+", total, Arithmetic("*", _number(coefficient), Arithmetic("**", x, Number(float(power)))))
    return total


def _number(value: float) -> Number:
    return Number(round_to_digits(float(value), _DIGITS))


def _is_positive(tree: Node) -> bool:
    try:
        return bool(tree.compile()({name: 1 + n / 7 for n, name in enumerate(sorted(tree.inputs()))}) > 0)
    except FAILURES:  # such as the root of a difference, which is real for other numbers
        return not isinstance(tree, Negate)


def _algebra(work: str, *trees: Node) -> tuple[Node, ...]:
    from problems.formulas.algebra import worked_out  # sympy is slow to import

    return worked_out(work, *trees)


def _only(answers: tuple[Node, ...], work: str) -> Node:
    if len(answers) == 1:
        return answers[0]
    if work == "tidy":
        raise ValueError("the formula has no real value")
    raise SolveError(
        f"{work} finds no single answer in elementary functions; write the formula out",
        f"{work} не находит единственного ответа в элементарных функциях; запишите формулу явно",
    )
