"""From tokens to a tree. Each call of `fork.second()` marks a way of writing that has two honest readings."""

from functools import reduce
from itertools import islice

from grader.answers.formula import causes
from grader.answers.formula.functions import (
    EULER,
    IMAGINARY,
    INVERSES,
    PI,
    call,
    logarithm,
    power,
    root,
    takes,
)
from grader.answers.formula.symbols import Symbols
from grader.answers.formula.tokens import END, FRACTION, FUNCTION, NUMBER, SYMBOL, Fork, Scanner, Token
from grader.answers.formula.typesetting import as_text
from problems.formulas.nodes import Arithmetic, Call, Constant, Negate, Node, Number, WithUnit
from problems.text import LANGUAGES, Text
from problems.typed.causes import BRACKETS, UnreadableError, ambiguous
from problems.units import parse_unit

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_OPERANDS = {NUMBER, SYMBOL, FUNCTION, FRACTION, *_CLOSING}


def parse(text: str, symbols: Symbols, lang: str, *, keeps_digits: bool = False) -> Node:
    """`text` has been through `plain_signs`. Raises `UnreadableError`."""

    def reading(fork: Fork) -> Node:
        return _Parser(list(Scanner(text, symbols, lang, fork, keeps_digits=keeps_digits).tokens()), lang, fork).whole()

    fork = Fork()
    first = reading(fork)
    if not fork.is_met:
        return first
    second = reading(Fork(takes_second=True))
    if first == second:
        return first
    raise ambiguous(Text(*(as_text(node, symbols, each) for each in LANGUAGES)) for node in (first, second))


def _is_literal(node: Node) -> bool:
    return isinstance(node, Number) and not isinstance(node, Constant)


def _negative(node: Node) -> Node:
    return Number(-node.number, node.unit) if type(node) is Number and node.number > 0 else Negate(node)


def _times(left: Node, right: Node) -> Node:
    return Arithmetic("*", left, right)


class _Parser:
    def __init__(self, tokens: list[Token], lang: str, fork: Fork) -> None:
        self.tokens, self.lang, self.fork = tokens, lang, fork
        self.at = self.depth = self.functions = 0
        self.next = tokens[0]
        self.is_within_bars = False

    def advance(self) -> Token:
        token = self.next
        if token.kind != END:
            self.at += 1
            self.next = self.tokens[self.at]
        return token

    def take(self, kind: str) -> bool:
        return self.next.kind == kind and bool(self.advance())

    def ahead(self) -> Token:
        return self.tokens[min(self.at + 1, len(self.tokens) - 1)]

    def factor_follows(self) -> bool:
        """With no sign of multiplication."""
        return self.next.kind in _OPERANDS or (self.next.kind == "|" and not self.is_within_bars)

    def whole(self) -> Node:
        if sum(token.kind in (NUMBER, SYMBOL) for token in self.tokens) > causes.MOST_OPERANDS:
            raise UnreadableError(causes.TOO_INVOLVED)
        node = self.sum()
        if self.functions > 1 and any(islice(node.walk(), causes.MOST_NODES, None)):
            raise UnreadableError(causes.TOO_INVOLVED)
        if self.next.kind in (",", ";"):
            raise UnreadableError(causes.NOT_ONE_FORMULA)
        if self.next.kind != END:
            is_bracket = self.next.kind in ")]}"
            raise UnreadableError(BRACKETS if is_bracket else causes.UNKNOWN_SIGN.format(sign=self.next.kind))
        return node

    def sum(self) -> Node:
        node = self.product()
        while self.next.kind in ("+", "-"):
            node = Arithmetic(self.advance().kind, node, self.product())
        return node

    def product(self) -> Node:
        node = self.signed()
        while True:
            if self.take("*"):
                node = _times(node, self.signed())
            elif self.take("/"):
                node = Arithmetic("/", node, self.denominator())
            elif self.factor_follows():
                node = self.beside(node)
            else:
                return node

    def beside(self, left: Node) -> Node:
        is_after_number = self.tokens[self.at - 1].kind == NUMBER
        if is_after_number and self.next.kind == NUMBER and self.tokens[self.at - 2].kind != "^":
            raise UnreadableError(causes.TWO_NUMBERS)
        may_be_mixed = is_after_number and _is_literal(left) and self.next.kind == FRACTION
        right = self.power()
        if may_be_mixed and all(map(_is_literal, right.children())) and self.fork.second():
            return Arithmetic("+", left, right)
        return _times(left, right)

    def denominator(self) -> Node:
        """`a/bc` has two readings. `1/2 mv²` has one: a fraction of two numbers, set off by a space."""
        is_under_number = self.tokens[self.at - 2].kind == NUMBER
        node = self.signed()
        if not self.factor_follows():
            return node
        is_coefficient = is_under_number and _is_literal(node) and self.next.is_apart and self.next.node is not PI
        if not is_coefficient and self.fork.second():
            while self.factor_follows():
                node = self.beside(node)
        return node

    def signed(self) -> Node:
        is_negative = self.take("-")
        if is_negative and self.take("-"):
            return Negate(_negative(self.power()))
        if not is_negative:
            self.take("+")
        return _negative(self.power()) if is_negative else self.power()

    def power(self) -> Node:
        self.depth += 1
        if self.depth > causes.DEEPEST:
            raise UnreadableError(causes.TOO_INVOLVED)
        node = self.atom()
        if self.take("°"):
            degree = parse_unit("deg")
            node = Number(node.number, degree) if type(node) is Number else WithUnit(node, degree)
        if self.take("^"):
            exponent = self.exponent(node)
            if node is EULER or not (_is_literal(exponent) and exponent.compile()({}).is_integer()):
                self.count_function()
            node = power(node, exponent)
        self.depth -= 1
        return node

    def count_function(self) -> None:
        self.functions += 1
        if self.functions > causes.MOST_FUNCTIONS:
            raise UnreadableError(causes.TOO_INVOLVED)

    def exponent(self, base: Node) -> Node:
        """`x^2y` is x²·y, but `e^2x`, `e^-t/τ` and `x^1/2` may each have a longer exponent."""
        is_negative = self.next.kind == "-"
        first = self.ahead() if self.next.kind in ("+", "-") else self.next
        node = self.signed()
        if first.kind not in (NUMBER, SYMBOL):
            return node
        if base is EULER and first.node is IMAGINARY:
            return self.run(node)
        is_open = first.kind == SYMBOL or base is EULER or (_is_literal(base) and base != Number(10.0))
        if is_open and self.next.kind == SYMBOL and not self.next.is_apart and self.fork.second():
            node = self.run(node)
        may_divide = is_negative if first.kind == SYMBOL else isinstance(node, Number) and node.number == 1
        if may_divide and self.next.kind == "/" and not self.next.is_apart and self.fork.second():
            self.advance()
            node = Arithmetic("/", node, self.run(self.power()))
        return node

    def run(self, node: Node) -> Node:
        """With the numbers and symbols that follow it closely."""
        while self.next.kind in (NUMBER, SYMBOL) and not self.next.is_apart:
            node = self.beside(node)
        return node

    def atom(self) -> Node:
        token = self.advance()
        if token.kind in (NUMBER, SYMBOL):
            return token.node
        if token.kind in _CLOSING:
            return self.enclosed(_CLOSING[token.kind])[0]
        if token.kind == "|":
            return Call("abs", (self.enclosed("|")[0],))
        if token.kind == FRACTION:
            return Arithmetic("/", self.fraction_part(), self.fraction_part())
        if token.kind == FUNCTION:
            self.count_function()
            if token.function in ("asinh", "acosh"):  # a logarithm and a root
                self.count_function()
            return self.root(token.function) if token.function in ("sqrt", "cbrt") else self.applied(token.function)
        raise UnreadableError(causes.UNFINISHED)

    def fraction_part(self) -> Node:
        if self.next.kind not in ("{", NUMBER, SYMBOL):
            raise UnreadableError(causes.UNFINISHED)
        return self.atom()

    def enclosed(self, closing: str, *, is_list: bool = False) -> list[Node]:
        outer, self.is_within_bars = self.is_within_bars, closing == "|"
        nodes = [self.sum()]
        while is_list and (self.take(",") or self.take(";")):
            nodes.append(self.sum())
        if not self.take(closing):
            raise UnreadableError(causes.NOT_ONE_FORMULA if self.next.kind in (",", ";") else BRACKETS)
        self.is_within_bars = outer
        return nodes

    def root(self, function: str) -> Node:
        """`√2x` has two readings; `√3 UI`, `√3j` and `√x sin x` have one."""
        if self.next.kind == "[":
            inside = self.atom()
            return root(inside, self.atom()) if self.next.kind == "{" else call(function, inside)
        if self.next.kind in _CLOSING:
            return call(function, self.atom())
        node = self.signed()
        is_ended = (
            self.next.kind == FUNCTION or self.next.node is IMAGINARY or (_is_literal(node) and self.next.is_apart)
        )
        if self.factor_follows() and not is_ended and self.fork.second():
            node = self.run(self.beside(node))
        return call(function, node)

    def applied(self, function: str) -> Node:
        is_base_run_in = self.next.kind == NUMBER and not self.next.is_apart and self.ahead().kind == "("  # log3(x)
        base = self.atom() if function == "log" and (is_base_run_in or self.take("_")) else None
        exponent = self.function_power() if self.take("^") else None
        # sin⁻¹ is the arcsine in English; in Russian it is as often 1/sin.
        if function in INVERSES and exponent == Number(-1.0) and (self.lang == "en" or self.fork.second()):
            function, exponent = INVERSES[function], None
        if self.next.kind in _CLOSING:
            arguments = self.enclosed(_CLOSING[self.advance().kind], is_list=True)
        else:
            arguments = [self.atom() if self.next.kind == "|" else self.bare_argument()]
        if len(arguments) not in takes(function):
            raise UnreadableError(causes.ARGUMENTS.format(function=function))
        if function == "log":
            node = logarithm(base or (Number(10.0) if self.fork.second() else EULER), arguments[0])
        else:
            node = call(function, *arguments)
        return power(node, exponent) if exponent else node

    def function_power(self) -> Node:
        is_negative = self.take("-")
        if self.next.kind not in (NUMBER, SYMBOL, *_CLOSING):
            raise UnreadableError(causes.UNFINISHED)
        return _negative(self.atom()) if is_negative else self.atom()

    def bare_argument(self) -> Node:
        """`sin 2ωt` runs to the next sign or function. `sin x/2`, `sin x y` and `sin 2*x` have two readings."""
        factors = [self.signed()]
        while self.factor_follows() and not self.function_starts(self.next):
            is_after_number = len(factors) == 1 and _is_literal(factors[0])
            is_close = not self.next.is_apart and (self.next.kind == SYMBOL or is_after_number)
            if self.tokens[self.at - 1].kind == "°" or not (is_close or self.fork.second()):
                break
            factors.append(self.power())
        node = reduce(_times, factors)
        may_go_on = self.next.kind == "/" or (self.next.kind == "*" and _is_literal(node))
        is_angle = self.tokens[self.at - 1].kind == "°"
        if may_go_on and not is_angle and not self.function_starts(self.ahead()) and self.fork.second():
            node = Arithmetic(self.advance().kind, node, self.run(self.signed()))
        return node

    def function_starts(self, token: Token) -> bool:
        return token.kind == FUNCTION or token.node is EULER
