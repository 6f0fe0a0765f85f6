"""Calculus and algebra on plain trees, by sympy. Trees are converted node by node, so sympy never sees a text."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache, reduce
from inspect import CO_GENERATOR
from types import FrameType
from typing import Any

import sympy

from problems import limits
from problems.errors import SolveError
from problems.formulas.nodes import FOUR_OPERATIONS, Arithmetic, Call, Constant, Name, Negate, Node, Number
from problems.formulas.variables import bounded, too_hard
from problems.units import NO_UNIT

_SAME_NAMES = ("exp", "sin", "cos", "tan", "cot", "asin", "acos", "atan", "sinh", "cosh", "tanh", "erf", "erfc", "sign")
_FUNCTIONS = {name: getattr(sympy, name) for name in _SAME_NAMES} | {"ln": sympy.log, "abs": sympy.Abs}
_OUR_NAMES = {function: name for name, function in _FUNCTIONS.items()}
_FUNCTIONS |= {"sqrt": sympy.sqrt, "cbrt": sympy.cbrt, "lg": lambda x: sympy.log(x, 10)}
# Arithmetic on whole numbers cannot be interrupted, so their size is bounded beforehand.
_MOST_EXACT, _MOST_POWER, _MOST_BITS = 10_000, 100, 256
# Here sympy has long loops that call nothing, so each line counts.
_LOOPING = ("sympy.ntheory", "sympy.polys.dense")
_DENOMINATOR = 1_000


def _with_initial(family: Any, x: Any, start: Any, *rest: Any) -> list[Any]:
    """`rest` is the value and the derivatives at the start, and then as many constants."""
    wanted, constants = rest[: len(rest) // 2], rest[len(rest) // 2 :]
    equations = [family.diff(x, order).subs(x, start) - value for order, value in enumerate(wanted)]
    found = sympy.solve(equations, constants, dict=True, check=False, simplify=False)
    return [family.subs(solution) for solution in found if len(solution) == len(constants)]


def _integral(body: Any, x: Any, *ends: Any) -> list[Any]:
    if ends:
        return [sympy.integrate(body, (x, *ends), conds="none")]
    # Variants mostly differ in the factors of the same few terms.
    terms = (term.as_independent(x, as_Add=False) for term in sympy.Add.make_args(body))
    by_terms = sum(factor * _antiderivative(rest, x) for factor, rest in terms)
    return [by_terms if _is_writable(by_terms) else _antiderivative(body, x)]


@lru_cache(maxsize=1024)
def _antiderivative(body: Any, x: Any) -> Any:
    return sympy.integrate(body, x, conds="none")


_WORKS: dict[str, Callable[..., list[Any]]] = {
    "tidy": lambda body: [body],
    "diff": lambda body, x, order=1: [sympy.diff(body, x, order)],
    "integrate": _integral,
    "solve": sympy.solve,
    "simplify": lambda body: [sympy.simplify(body)],
    "expand": lambda body: [sympy.expand(body)],
    "factor": lambda body: [sympy.factor(body)],
    "numerator": lambda body: [sympy.fraction(sympy.cancel(body))[0]],
    "denominator": lambda body: [sympy.fraction(sympy.cancel(body))[1]],
    "with_initial": _with_initial,
}


def worked_out(work: str, *trees: Node) -> tuple[Node, ...]:
    """Every real answer that can be written with our functions. Raises `SolveError` past the bound on effort."""
    if (answers := _remembered(work, trees)) is None:
        raise too_hard()
    return answers


@lru_cache(maxsize=4096)
def _remembered(work: str, trees: tuple[Node, ...]) -> tuple[Node, ...] | None:
    names = {node.name: node for tree in trees for node in tree.walk() if isinstance(node, Name)}
    try:
        with _bounded_effort():
            answers = _WORKS[work](*(_to_sympy(bounded(tree)) for tree in trees))
            return tuple(bounded(_from_sympy(answer, names)) for answer in answers if _is_writable(answer))
    except (_Spent, SolveError):
        return None
    except Exception:  # sympy gives up with many unrelated types
        return ()


class _Spent(BaseException):
    """No `Exception`, which sympy would catch and go on."""


@contextmanager
def _bounded_effort() -> Iterator[None]:
    """Counts sympy's calls. A timer's signal would reach only the main thread, and depend on the machine's load."""
    left, earlier = limits.ALGEBRA_CALLS, sys.gettrace()

    def count(frame: FrameType, *_: object) -> Any:
        nonlocal left
        left -= 1
        module = frame.f_globals.get("__name__") or ""
        # Python drops an error that is raised while it closes a generator.
        if left < 0 and module.startswith("sympy") and not frame.f_code.co_flags & CO_GENERATOR:
            raise _Spent
        return count if module.startswith(_LOOPING) else None

    sys.settrace(count)
    try:
        yield
    finally:
        sys.settrace(earlier)


def _to_sympy(node: Node) -> Any:
    match node:
        case Constant(name="pi"):
            return sympy.pi
        case Number(si=number):
            ratio = Fraction(number).limit_denominator(_DENOMINATOR)
            is_exact = abs(number) <= _MOST_EXACT and math.isclose(ratio, number, rel_tol=1e-11)
            return sympy.Rational(ratio.numerator, ratio.denominator) if is_exact else sympy.Float(number)
        case Name(name=name):
            return sympy.Symbol(name, real=True)
        case Negate(operand=operand):
            return -_to_sympy(operand)
        case Arithmetic(op="**", left=left, right=right):
            base, power = _to_sympy(left), _to_sympy(right)
            if power.is_number and abs(power) > _MOST_POWER:
                raise too_hard()
            return _of_modest_size(base**power)
        case Arithmetic(op=op, left=left, right=right):
            return _of_modest_size(FOUR_OPERATIONS[op](_to_sympy(left), _to_sympy(right)))
        case Call(function=function, arguments=[argument]):
            return _of_modest_size(_FUNCTIONS[function](_to_sympy(argument)))
    raise TypeError(type(node).__name__)


def _of_modest_size(expression: Any) -> Any:
    """A whole factor may yet become a power, as in exp(n·ln 2), so a large one turns into a float."""
    numbers = expression.atoms(sympy.Number)
    if any(n.is_Rational and max(n.p.bit_length(), n.q.bit_length()) > _MOST_BITS for n in numbers):
        raise too_hard()
    if any(power.exp.is_Rational and abs(power.exp) > _MOST_POWER for power in expression.atoms(sympy.Pow)):
        raise too_hard()
    if any(n.is_finite and abs(n) > sys.float_info.max for n in numbers):
        raise too_hard()
    return expression.xreplace({n: sympy.Float(n) for n in numbers if n.is_Rational and abs(n) > _MOST_EXACT})


def _is_writable(expression: Any) -> bool:
    if expression.is_Atom:
        return bool(expression.is_Symbol or (expression.is_real and expression.is_finite))
    is_known = expression.is_Add or expression.is_Mul or expression.is_Pow or expression.func in _OUR_NAMES
    return is_known and all(map(_is_writable, expression.args))


def _from_sympy(expression: Any, names: dict[str, Name]) -> Node:
    def tree(part: Any) -> Node:
        return _from_sympy(part, names)

    if expression.is_Symbol:
        return names[expression.name]
    if expression is sympy.pi:
        return Constant(math.pi, NO_UNIT, "pi")
    if expression is sympy.E:
        return Call("exp", (Number(1.0),))
    if expression.is_Add:
        first, *rest = expression.as_ordered_terms()
        total = tree(first)
        for term in rest:
            is_negative = term.as_coeff_Mul()[0] < 0
            total = Arithmetic("-", total, tree(-term)) if is_negative else Arithmetic("+", total, tree(term))
        return total
    if expression.func in _OUR_NAMES:
        return Call(_OUR_NAMES[expression.func], (tree(expression.args[0]),))
    if expression.is_Pow and not (expression.exp.is_Number and expression.exp < 0):
        if expression.exp == sympy.S.Half:
            return Call("sqrt", (tree(expression.base),))
        return Arithmetic("**", tree(expression.base), tree(expression.exp))
    return _product(expression, tree)


def _product(expression: Any, tree: Callable[[Any], Node]) -> Node:
    """Negative powers go below the line. Halves and thirds stay fractions, while 9/20 is 0.45 again."""
    coefficient, rest = expression.as_coeff_Mul()
    size = abs(coefficient)
    is_fraction = size.is_Rational and (size.q in (2, 4) or 10**6 % size.q != 0)
    top, bottom = (size.p, size.q) if is_fraction else (size, 1)
    above: list[Node] = [] if float(top) == 1 else [Number(float(top))]
    below: list[Node] = [] if bottom == 1 else [Number(float(bottom))]
    for factor in rest.as_ordered_factors() if rest != 1 else ():
        if factor.is_Pow and factor.exp.is_Number and factor.exp < 0:
            below.append(tree(factor.base**-factor.exp))
        else:
            above.append(tree(factor))
    whole = _multiplied(above or [Number(1.0)])
    if below:
        whole = Arithmetic("/", whole, _multiplied(below))
    return Negate(whole) if coefficient < 0 else whole


def _multiplied(factors: list[Node]) -> Node:
    return reduce(lambda a, b: Arithmetic("*", a, b), factors)
