"""The functions and constants of a typed formula, under all their names.

One that the author's formulas lack is written out by its definition, so that both have the same kind of tree.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

from problems.formulas.functions import FUNCTIONS
from problems.formulas.nodes import Arithmetic, Call, Constant, Node, Number
from problems.units import NO_UNIT

PI = Constant(math.pi, NO_UNIT, "pi")
EULER = Constant(math.e, NO_UNIT, "e")
IMAGINARY = Constant(cast(float, 1j), NO_UNIT, "j")
ONE, TWO = Number(1.0), Number(2.0)


@dataclass(frozen=True, slots=True)
class Literal(Number):
    """A number with its typed digits, for when a float would lose some or the last one's size matters."""

    exact: str = ""
    last_digit: float = 0.0


def power(base: Node, exponent: Node) -> Node:
    return Call("exp", (exponent,)) if base is EULER else Arithmetic("**", base, exponent)


def root(degree: Node, x: Node) -> Node:
    if isinstance(degree, Number) and degree.number in (2, 3):
        return Call("sqrt" if degree.number == 2 else "cbrt", (x,))
    return Arithmetic("**", x, _over(ONE, degree))


def logarithm(base: Node, x: Node) -> Node:
    if base is EULER or (isinstance(base, Number) and base.number == 10):
        return Call("ln" if base is EULER else "lg", (x,))
    return _over(Call("ln", (x,)), Call("ln", (base,)))


def _over(above: Node, below: Node) -> Node:
    return Arithmetic("/", above, below)


def _ln_of_sum_with_root(x: Node, sign: str) -> Node:
    return Call("ln", (Arithmetic("+", x, Call("sqrt", (Arithmetic(sign, power(x, TWO), ONE),))),))


def _atanh(x: Node) -> Node:
    return _over(Call("ln", (_over(Arithmetic("+", ONE, x), Arithmetic("-", ONE, x)),)), TWO)


_DEFINED: dict[str, Callable[[Node], Node]] = {
    "cot": lambda x: _over(ONE, Call("tan", (x,))),
    "sec": lambda x: _over(ONE, Call("cos", (x,))),
    "csc": lambda x: _over(ONE, Call("sin", (x,))),
    "coth": lambda x: _over(ONE, Call("tanh", (x,))),
    "sech": lambda x: _over(ONE, Call("cosh", (x,))),
    "csch": lambda x: _over(ONE, Call("sinh", (x,))),
    "asec": lambda x: Call("acos", (_over(ONE, x),)),
    "acsc": lambda x: Call("asin", (_over(ONE, x),)),
    # The two differ for a negative argument: the Russian one lies between 0 and π.
    "acot": lambda x: Call("atan", (_over(ONE, x),)),
    "arcctg": lambda x: Arithmetic("-", _over(PI, TWO), Call("atan", (x,))),
    "asinh": lambda x: _ln_of_sum_with_root(x, "+"),
    "acosh": lambda x: _ln_of_sum_with_root(x, "-"),
    "atanh": _atanh,
    "acoth": lambda x: _atanh(_over(ONE, x)),
    "sign": lambda x: _over(x, Call("abs", (x,))),
    "log2": lambda x: logarithm(TWO, x),
}
_OTHER_NAMES = {
    "sqrt": "√ корень",
    "cbrt": "∛",
    "lg": "log10",
    "sin": "син",
    "cos": "кос",
    "tan": "tg тг",
    "cot": "ctg cotan ctn ктг",
    "csc": "cosec",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan arctg atg",
    "acot": "arccot",
    "asec": "arcsec",
    "acsc": "arccsc arccosec",
    "sinh": "sh",
    "cosh": "ch",
    "tanh": "th",
    "coth": "cth",
    "csch": "cosech",
    "asinh": "arsinh arcsinh arsh",
    "acosh": "arcosh arccosh arch",
    "atanh": "artanh arctanh arth",
    "acoth": "arcoth arccoth arcth",
    "sign": "sgn",
}
# Of the author's functions, those that take a short and bounded time.
_QUICK = "sqrt cbrt exp ln lg sin cos tan asin acos atan atan2 sinh cosh tanh abs min max ceil floor round erf erfc"
# Each name that may be typed, and the function that it means. `log` needs a base.
NAMES = {name: name for name in (*FUNCTIONS.keys() & _QUICK.split(), *_DEFINED, "log")}
NAMES |= {other: name for name, others in _OTHER_NAMES.items() for other in others.split()}
INVERSES = {name: f"a{name}" for name in NAMES.values() if f"a{name}" in NAMES}


def takes(function: str) -> range:
    """How many arguments."""
    return range(FUNCTIONS[function].fewest, FUNCTIONS[function].most + 1) if function in FUNCTIONS else range(1, 2)


def call(function: str, *arguments: Node) -> Node:
    return Call(function, arguments) if function in FUNCTIONS else _DEFINED[function](*arguments)
