"""A formula in stated letters, held as an `Expression`, and stored in Python's syntax: `rho*v**2/2`."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from problems import limits
from problems.errors import FormatError, at
from problems.fields import Fields, expect, unknown
from problems.formulas.calculus import InLetters
from problems.formulas.nodes import FAILURES, Arithmetic, Call, Constant, Name, Negate, Node, Number
from problems.formulas.variables import Expression
from problems.units import Unit
from problems.values.kind import Pen, ValueKind, up_to_factor

if TYPE_CHECKING:
    from problems.model import Quantity

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_BINDINGS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "**": _POWER}
_WORD = re.compile(r"\b[A-Za-z][a-z]+(?![^\W_])")
_SAMPLES = (0.31, 0.73, 1.19, 1.67)
_SHOWN_DIGITS, _STORED_DIGITS = 6, 12


@dataclass(frozen=True, slots=True)
class Symbolic(ValueKind):
    """`up_to` is "", "constant" or "factor". `constants` are the symbols that a student may name and group freely.

    A symbol with a unit is positive unless `signed`, and one without is any real number unless `positive`.
    """

    name = "formula"
    symbols: tuple[str, ...] = ()
    up_to: str = ""
    constants: tuple[str, ...] = ()
    positive: tuple[str, ...] = ()
    signed: tuple[str, ...] = ()

    @classmethod
    def declared(cls, fields: Fields, unit: Unit) -> Self:
        def names(key: str, among: Sequence[str] = ()) -> tuple[str, ...]:
            with at(key):
                listed = tuple(dict.fromkeys(expect(name, str) for name in fields.items(key)))
                for name in listed if among else ():
                    if name not in among:
                        raise unknown(name, among, "symbol", "обозначения")
                return listed

        symbols = names("symbols")
        if not 0 < len(symbols) <= limits.SYMBOLS:
            with at("symbols"):
                raise FormatError(
                    f"list the letters that the answer is written in, at most {limits.SYMBOLS}",
                    f"перечислите буквы, через которые записывается ответ, не больше {limits.SYMBOLS}",
                )
        up_to = fields.one_of("up_to", ("", "constant", "factor"), "")
        return cls(symbols, up_to, *(names(key, symbols) for key in ("constants", "positive", "signed")))

    def finished(self, node: Node) -> Node:
        return InLetters(node, self.symbols)

    def parts(self, value: Expression) -> tuple[float, ...]:
        return ()

    def rebuilt(self, parts: Sequence[float], like: Expression) -> Expression:
        return like

    def figures(self, value: Expression) -> tuple[float, ...]:
        """Its values at a few points. They tell variants apart, and are no proof that two formulas are equal."""
        numbers = [self._sampled(value, sample) for sample in _SAMPLES]
        if self.up_to == "constant":
            return tuple(number - numbers[0] for number in numbers)
        return up_to_factor(numbers) if self.up_to else tuple(numbers)

    def scales(self, value: Expression) -> tuple[float, ...]:
        return tuple(map(abs, self.figures(value)))

    def _sampled(self, value: Expression, sample: float) -> float:
        try:
            number = value.at({name: sample ** (1 + n / 7) + n / 11 for n, name in enumerate(self.symbols)})
        except FAILURES:
            return 0.0
        return number if math.isfinite(number) else 0.0

    def write(self, value: Expression, quantity: "Quantity") -> str:
        return _written(value.tree, _STORED_DIGITS)[0]

    def read(self, text: str, quantity: "Quantity") -> Expression:
        # The grammar lists the operations of every kind, so it comes after them.
        from problems.formulas.parsing import parse
        from problems.formulas.scope import Scope, built_in_constants
        from problems.formulas.unfolding import Unfolder

        scope = Scope({"pi": built_in_constants()["pi"], **{name: Name(name) for name in self.symbols}})
        tree = parse(text.replace("log10(", "lg("), scope)
        try:
            return Expression(Unfolder({}, frozenset(self.symbols)).whole(tree))
        except FAILURES:
            raise FormatError("this is not a formula", "это не формула") from None

    def show(self, value: Expression, quantity: "Quantity", pen: Pen) -> str:
        """As one line of text. `presentation.latex.Printer` typesets the tree."""
        text = _written(value.tree, _SHOWN_DIGITS)[0].replace("**", "^").replace("*", "·").replace("-", "−")
        text = _WORD.sub(_as_greek, text)
        return pen.words(text.replace(".", ",") if pen.lang == "ru" else text)


def _as_greek(word: re.Match[str]) -> str:
    case, name = "CAPITAL" if word[0][0].isupper() else "SMALL", word[0].upper().replace("LAMBDA", "LAMDA")
    try:
        return unicodedata.lookup(f"GREEK {case} LETTER {name}")
    except KeyError:
        return word[0]


def _written(node: Node, digits: int) -> tuple[str, int]:
    """The text, and how tightly it holds together."""

    def within(part: Node, least: int) -> str:
        text, binding = _written(part, digits)
        return text if binding >= least else f"({text})"

    match node:
        case Constant(name=name) | Name(name=name):
            return name, _ATOM
        case Number(si=number):
            return f"{number + 0.0:.{digits}g}", _PRODUCT if number < 0 else _ATOM
        case Negate(operand=operand):
            return "-" + within(operand, _PRODUCT), _PRODUCT
        case Call(function=function, arguments=[argument]):
            return f"{'log10' if function == 'lg' else function}({within(argument, _SUM)})", _ATOM
        case Arithmetic(op="**"):
            return f"{within(node.left, _ATOM)}**{within(node.right, _ATOM)}", _POWER
        case Arithmetic(op=op):
            binding = _BINDINGS[op]
            sign = f" {op} " if binding == _SUM else op
            return within(node.left, binding) + sign + within(node.right, binding + 1), binding
    raise TypeError(type(node).__name__)
