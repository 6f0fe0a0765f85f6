"""A formula's value in high precision, by mpmath, with complex numbers on the way."""

import math
import operator
from collections.abc import Mapping
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from mpmath import MPContext

from grader.answers.formula.functions import Literal
from problems.formulas.functions import DUST, FUNCTIONS
from problems.formulas.nodes import Arithmetic, Branch, Call, Constant, InUnit, Name, Negate, Node, Number, WithUnit
from problems.units import Kind, Unit

Point = Mapping[str, Any]

_PLAIN_FUNCTIONS = {"sqrt": "sqrt", "ln": "ln", "lg": "log10", "abs": "fabs"}
_PLAIN_FUNCTIONS |= {name: name for name in ("asin", "acos", "atan", "sign")}
_HYPERBOLIC_FUNCTIONS = ("sinh", "cosh", "tanh")
# These take time that grows with the size of their argument.
_GROWING_FUNCTIONS = ("exp", "sin", "cos", "tan", "cot", *_HYPERBOLIC_FUNCTIONS)
_LARGEST_ARGUMENT_BITS = 40
_LARGEST_VALUE_BITS = 2**42
_LARGEST_COMPLEX_BITS = 2000
_LARGEST_FOR_ERF = 6
_LONGEST_ODD_ROOT = 99
_TO_WHOLE = {"floor": (1, 0.0), "ceil": (-1, 0.0), "round": (1, 0.5)}
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
# What a step costs beside one multiplication.
_FUNCTION_WORK, _COMPLEX_WORK = 25, 5


@cache
def context(bits: int) -> Any:
    """A context's precision is never changed afterwards, so threads can share it."""
    made = MPContext()
    made.prec = bits
    return made


class Calculator:
    """Raises `OverflowError` on a value too large to be worth computing, and others of `FAILURES` where none exists.

    It notes the `work` done, the `spread` in bits between terms that were added, the size of the `largest` of them,
    and whether something could be had only as a float (`is_rough`).
    """

    def __init__(self, bits: int) -> None:
        self.bits, self.mp = bits, context(bits)
        self.work = self.spread = 0
        self.largest = -_LARGEST_VALUE_BITS
        self.is_rough = False

    def value(self, node: Node, point: Point) -> Any:
        self.work += 1
        match node:
            case Arithmetic():
                return self._arithmetic(node.op, self.value(node.left, point), self.value(node.right, point))
            case Name():
                return self.mp.convert(point[node.name])
            case Number():
                return _number(node, self.bits)
            case Negate():
                return -self.value(node.operand, point)
            case Call():
                return self._call(node.function, *(self.value(argument, point) for argument in node.arguments))
            case WithUnit():
                return self.value(node.operand, point) * _factor(node.unit, self.mp) + _meant(node.unit.offset, self.mp)
            case InUnit():
                shifted = self.value(node.operand, point) - _meant(node.unit.offset, self.mp)
                return shifted / _factor(node.unit, self.mp)
        floats = {name: float(value) for name, value in point.items()}
        if isinstance(node, Branch):
            return self.value(node.then if node.condition.compile()(floats) else node.otherwise, point)
        self.is_rough = True
        return self.mp.convert(node.compile()(floats))

    def is_real(self, value: Any) -> bool:
        return not value.imag or self.mp.mag(value.imag) < self.mp.mag(value.real) - self.bits // 2

    def difference(self, a: Any, b: Any) -> Any:
        return self._arithmetic("-", a, b)

    def _arithmetic(self, op: str, a: Any, b: Any) -> Any:
        if op == "**":
            return self._power(a, b)
        if op in "+-" and a and b:
            sizes = self.mp.mag(a), self.mp.mag(b)
            self.spread = max(self.spread, abs(sizes[0] - sizes[1]))
            self.largest = max(self.largest, *sizes)
        return _OPERATIONS[op](a, b)

    def _power(self, base: Any, exponent: Any) -> Any:
        mp = self.mp
        if not base or not exponent:
            return base**exponent
        self._check_size(base)
        if (
            mp.mag(exponent) > _LARGEST_ARGUMENT_BITS
            or abs(mp.mag(base)) << max(mp.mag(exponent), 0) > _LARGEST_VALUE_BITS
        ):
            raise OverflowError
        if mp.isint(exponent) and not base.imag:
            self.work += 2 * mp.mag(exponent)
            return base**exponent
        self.work += 2 * _FUNCTION_WORK * (_COMPLEX_WORK if base.imag or exponent.imag else 1)
        if not base.imag and not exponent.imag and base.real < 0:
            # An odd root of a negative number is real, as at school.
            ratio = Fraction(float(exponent.real)).limit_denominator(_LONGEST_ODD_ROOT)
            if ratio.denominator % 2 and float(ratio) == float(exponent.real):
                return (-base) ** exponent * (-1 if ratio.numerator % 2 else 1)
        return self._call("exp", exponent * mp.ln(base))

    def _check_size(self, x: Any) -> None:
        """mpmath's complex functions work in as many bits as part their argument's size from 1."""
        if x.imag and any(part and abs(self.mp.mag(part)) > _LARGEST_COMPLEX_BITS for part in (x.real, x.imag)):
            raise OverflowError

    def _call(self, function: str, x: Any, *more: Any) -> Any:
        mp = self.mp
        x = x.real if self.is_real(x) else x
        self._check_size(x)
        if function in _PLAIN_FUNCTIONS or function in _GROWING_FUNCTIONS:
            if function in _GROWING_FUNCTIONS and x and mp.mag(x) > _LARGEST_ARGUMENT_BITS:
                raise OverflowError
            if function in ("asin", "acos") and x and abs(mp.mag(x)) > _LARGEST_COMPLEX_BITS:
                raise OverflowError
            if function in _HYPERBOLIC_FUNCTIONS:
                # Each adds eˣ and e⁻ˣ.
                self.spread = max(self.spread, int(3 * abs(x.real)))
            value = getattr(mp, _PLAIN_FUNCTIONS.get(function, function))(x)
            self.work += _FUNCTION_WORK * (_COMPLEX_WORK if x.imag or value.imag else 1)
            if not mp.isfinite(value):
                raise ZeroDivisionError
            return value
        self.work += _FUNCTION_WORK
        if function == "cbrt":
            return -mp.cbrt(-x) if not x.imag and x < 0 else mp.cbrt(x)
        if function in ("min", "max"):
            return (min if function == "min" else max)(x, *more)
        if function in ("kelvin", "celsius"):
            return x + _meant(FUNCTIONS[function].compute(0.0), mp)
        if function == "atan2":
            return mp.atan2(x, *more)
        if function in _TO_WHOLE:
            if x and mp.mag(x) > _LARGEST_ARGUMENT_BITS:
                raise OverflowError
            multiple, (side, shift) = more[0] if more else 1, _TO_WHOLE[function]
            return side * mp.floor(side * x / multiple + shift + DUST) * multiple
        if function in ("erf", "erfc"):
            if x.imag or abs(x) > _LARGEST_FOR_ERF:
                raise OverflowError
            self.work += _FUNCTION_WORK * _COMPLEX_WORK
            return mp.erf(x) if function == "erf" else self.difference(mp.one, mp.erf(x))
        self.is_rough = True
        return mp.convert(FUNCTIONS[function].compute(float(x), *map(float, more)))


@lru_cache(maxsize=4096)
def _number(node: Number, bits: int) -> Any:
    mp = context(bits)
    if isinstance(node, Constant) and node.name in ("pi", "e", "j") and node.number in (math.pi, math.e, 1j):
        return +getattr(mp, node.name)
    number = mp.mpf(node.exact) if isinstance(node, Literal) else _meant(node.number, mp)
    return number * _factor(node.unit, mp) + _meant(node.unit.offset, mp) if node.unit.text else number


def _factor(unit: Unit, mp: Any) -> Any:
    in_half_turns = unit.kind is Kind.ANGLE and unit.factor != 1
    return mp.pi / round(math.pi / unit.factor) if in_half_turns else _meant(unit.factor, mp)


def _meant(number: float, mp: Any) -> Any:
    """The decimal that a float was written as, or the simple fraction that it was computed from."""
    if isinstance(number, complex):
        return mp.mpc(_meant(number.real, mp), _meant(number.imag, mp))
    short = f"{number:.15g}"
    if float(short) == number:
        return mp.mpf(short)
    ratio = Fraction(number).limit_denominator(10**6)
    return mp.mpf(ratio.numerator) / ratio.denominator if float(ratio) == number else mp.mpf(repr(number))
