"""Algebra on formulas, by sympy. Trees are converted node by node, so sympy never sees an author's text."""

from collections.abc import Collection, Sequence
from functools import reduce
from typing import Any

import sympy

from problems.errors import FormatError
from problems.formulas.nodes import FOUR_OPERATIONS, Arithmetic, Compare, Name, Negate, Node, Number


def linear_form(equations: Sequence[Compare], unknowns: Sequence[str]) -> tuple[list[list[Node]], list[Node]]:
    """The equations as `matrix · unknowns = constants`."""
    parts: dict[Node, sympy.Symbol] = {}
    symbols = [sympy.Symbol(name) for name in unknowns]
    residuals = [_to_sympy(Arithmetic("-", equation.left, equation.right), unknowns, parts) for equation in equations]
    matrix = sympy.Matrix(residuals).jacobian(symbols)
    if matrix.has(*symbols):
        raise _not_linear()
    if matrix.has(sympy.zoo, sympy.nan) or any(matrix.col(i).is_zero_matrix for i in range(len(symbols))):
        raise FormatError(
            "an unknown is absent from the equations, or cancels out", "неизвестное не входит в уравнения"
        )
    nodes = {symbol: node for node, symbol in parts.items()}
    constants = [-residual.subs(dict.fromkeys(symbols, 0)) for residual in residuals]
    rows = [[_from_sympy(entry, nodes) for entry in row] for row in matrix.tolist()]
    return rows, [_from_sympy(constant, nodes) for constant in constants]


class NotLinearError(FormatError):
    pass


def _not_linear() -> FormatError:
    return NotLinearError(
        "the equation is not linear in the unknown; give “between” to have its root found",
        "уравнение нелинейно относительно неизвестного; задайте «between», чтобы найти корень",
    )


def _to_sympy(node: Node, unknowns: Collection[str], parts: dict[Node, sympy.Symbol]) -> Any:
    """A part without unknowns becomes one opaque symbol, and so keeps the author's order."""
    if node.inputs().isdisjoint(unknowns):
        return sympy.Integer(0) if node.sort().is_zero else parts.setdefault(node, sympy.Symbol(f"@{len(parts):04}"))
    match node:
        case Name(name=name):
            return sympy.Symbol(name)
        case Negate(operand=operand):
            return -_to_sympy(operand, unknowns, parts)
        case Arithmetic(op=op, left=left, right=right) if op in FOUR_OPERATIONS:
            return FOUR_OPERATIONS[op](_to_sympy(left, unknowns, parts), _to_sympy(right, unknowns, parts))
    raise _not_linear()


def _from_sympy(expression: Any, nodes: dict[sympy.Symbol, Node]) -> Node:
    if expression in nodes:
        return nodes[expression]
    if expression.is_Number:
        return Number(float(expression))
    if expression.is_Add:
        first, *rest = sorted(expression.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        total = _from_sympy(first, nodes)
        for term in rest:
            op, size = ("-", -term) if term.could_extract_minus_sign() else ("+", term)
            total = Arithmetic(op, total, _from_sympy(size, nodes))
        return total
    if expression.could_extract_minus_sign():
        return Negate(_from_sympy(-expression, nodes))
    above, below = sympy.fraction(expression)
    if below != 1:
        return Arithmetic("/", _from_sympy(above, nodes), _from_sympy(below, nodes))
    op, operands = ("**", expression.args) if expression.is_Pow else ("*", expression.as_ordered_factors())
    return reduce(lambda a, b: Arithmetic(op, a, b), (_from_sympy(operand, nodes) for operand in operands))
