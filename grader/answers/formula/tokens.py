"""A formula's text cut into numbers, symbols, functions and signs. Letters are cut by the step's own symbols."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from grader.answers.formula import causes
from grader.answers.formula.characters import in_latin
from grader.answers.formula.functions import IMAGINARY, NAMES, ONE, PI, Literal, takes
from grader.answers.formula.symbols import Symbols
from problems.formulas.nodes import Constant, Name, Node, Number
from problems.text import Text
from problems.typed.causes import BROKEN_NUMBER, TOO_LARGE, UnreadableError
from problems.typed.literals import read_literal

NUMBER, SYMBOL, FUNCTION, FRACTION, END = "number", "symbol", "function", "\\frac", "end"
SIGNS = "+-*/^()[]{}|,;°_"

_FLOAT_DIGITS = 15
_DIGITS = re.compile(r"(?:[1-9][0-9]{0,2}(?: [0-9]{3})+(?![0-9])|[0-9]+|(?=\.[0-9]))(?:[.,][0-9]+)*")
_DIGITS_WITHOUT_COMMA = re.compile(r"[0-9]*(?:\.[0-9]+)*")
_EXPONENT = re.compile(r"[eE]([-+]?[0-9]+)(?![.,]?[0-9])")
_FUNCTIONS = {in_latin(way): name for typed, name in NAMES.items() for way in (typed.title(), typed.upper(), typed)}
_FUNCTION = re.compile("|".join(sorted(_FUNCTIONS, key=len, reverse=True)))
_ARGUMENT_FOLLOWS = re.compile(r" ?(?:[\w(\[{|\\√∛%^-]|\.[0-9])")
_BRACKET_FOLLOWS = re.compile(r" ?\(")
_SURE_ARGUMENT_FOLLOWS = re.compile(r" ?(?:\^\S+ ?)?[\w(\[{|\\√∛]")
_WORD = re.compile(r"\\?[^\W\d_]+[0-9]*(?:_\{[^{}]*\}|_\w+)?")
_NEVER_PRODUCTS = ("ln", "sin", "cos", "tan", "exp", "log", "sqrt")


class Token(NamedTuple):
    """`kind` is a sign itself, or one of the names above. `is_apart` says that a space sets it off."""

    kind: str
    is_apart: bool = False
    node: Node = ONE
    function: str = ""


class Fork:
    """Where text has two honest readings, one pass takes the first and notes it, and another takes the second."""

    def __init__(self, *, takes_second: bool = False) -> None:
        self.takes_second = takes_second
        self.is_met = False

    def second(self) -> bool:
        self.is_met = True
        return self.takes_second


class Scanner:
    def __init__(self, text: str, symbols: Symbols, lang: str, fork: Fork, *, keeps_digits: bool = False) -> None:
        self.typed, self.text = text, in_latin(text)
        self.symbols, self.lang, self.fork, self.keeps_digits = symbols, lang, fork, keeps_digits
        self.at = 0
        # In `max(1,2)` a comma parts the arguments.
        self.digits = _DIGITS

    def tokens(self) -> Iterator[Token]:
        text, is_after_word = self.text, False
        while self.at < len(text):
            is_apart = text[self.at] == " "
            self.at += is_apart
            start, char = self.at, text[self.at]
            if char == "[" and self.symbols.pattern.match(text, start):  # an allowed stress, [σ]
                yield self._word(is_apart)
            elif char in SIGNS or char == ":":
                self.at += 1
                yield Token("/" if char == ":" else char, is_apart)
            elif "0" <= char <= "9" or (char == "." and "0" <= text[start + 1 : start + 2] <= "9"):
                yield Token(NUMBER, is_apart, self._number())
            elif text.startswith(FRACTION, start):
                self.at += len(FRACTION)
                yield Token(FRACTION, is_apart)
            else:
                # The space in `omega t` only ends a word.
                yield self._word(is_apart and not is_after_word)
            is_after_word = self.at - start > 1 and text[start : self.at].isalpha()
        yield Token(END)

    def _number(self) -> Node:
        found = self.digits.match(self.text, self.at)
        assert found
        digits, self.at = found[0], found.end()
        if self.digits is not _DIGITS and re.match(",[0-9]", self.text[self.at :]) and ";" in self.text:
            raise UnreadableError(BROKEN_NUMBER)
        exponent = _EXPONENT.match(self.text, self.at)
        if exponent and exponent[0][0] in self.symbols.by_name and not self.fork.second():
            exponent = None
        if exponent and (symbol := self.symbols.pattern.match(self.text, self.at)) and len(symbol[0]) > 1:
            exponent = None  # `2E1` with a symbol E₁
        self.at = exponent.end() if exponent else self.at
        number = read_literal(digits, exponent[1] if exponent else None, self.lang)
        if not math.isfinite(number.value) or not 1e-300 < number.last_digit < 1e300:
            raise UnreadableError(TOO_LARGE)
        if number.digits <= _FLOAT_DIGITS and not self.keeps_digits:
            return Number(number.value)
        exact = Decimal(f"{re.sub('[^0-9]', '', digits)}e{round(math.log10(number.last_digit))}")
        return Literal(number.value, exact=str(exact), last_digit=number.last_digit)

    def _word(self, is_apart: bool) -> Token:
        is_command = self.text[self.at] == "\\"
        start = self.at + is_command
        symbol = None if is_command else self.symbols.pattern.match(self.text, start)
        function = _FUNCTION.match(self.text, start)
        if function and (not symbol or self._is_function(function, symbol)):
            name, self.at = _FUNCTIONS[function[0]], function.end()
            if len(takes(name)) > 1 or 1 not in takes(name):
                self.digits = _DIGITS if ";" in self.text or self.lang == "ru" else _DIGITS_WITHOUT_COMMA
            return Token(FUNCTION, is_apart, function=name)
        if not symbol:
            raise self._unknown()
        word = symbol[0]
        if word in self.symbols.run_in and self.symbols.spell(word) and self.fork.second():
            word = word[0]  # `Fx` is F·x as well as Fₓ
        first, *others = nodes = self.symbols.spellings[word]
        if others:
            names = ", ".join(node.name for node in nodes if isinstance(node, Name | Constant))
            raise UnreadableError(causes.SHARED_SPELLING.format(word=word, symbols=names))
        if word == "п" and first is PI and self.text[start - 1 : start].isalpha():
            raise self._unknown()  # in `Qп` it is a subscript
        after = self.text[start + len(word) : start + len(word) + 1]
        if after == "_" or (after.isdigit() and first is not IMAGINARY and not word.endswith("}")):
            raise self._unknown()
        self.at += len(word)
        return Token(SYMBOL, is_apart, first)

    def _is_function(self, function: re.Match[str], symbol: re.Match[str]) -> bool:
        """For letters that begin both a function's name and a symbol."""
        word, end = function[0], function.end()
        name = _FUNCTIONS[word]
        if symbol.end() >= end:
            return symbol.end() == end and name in _NEVER_PRODUCTS and bool(_BRACKET_FOLLOWS.match(self.text, end))
        if self.symbols.is_free(self.symbols.spellings[symbol[0]][0]):
            return word.islower() and bool(_ARGUMENT_FOLLOWS.match(self.text, end))
        if takes(name) != range(1, 2):
            return bool(_BRACKET_FOLLOWS.match(self.text, end))
        if self.text[symbol.end() : end] in _FUNCTIONS and word[0] in "aA":
            return word[0] == "a" and self.fork.second()  # `acos(ωt)` with a symbol a
        if not self.symbols.spell(word):
            return True
        if not _SURE_ARGUMENT_FOLLOWS.match(self.text, end) or not word.islower():
            return False
        is_usual = word in _NEVER_PRODUCTS or len(word) > 2 or (word == "tg" and self.lang == "ru")
        return is_usual or self.fork.second()

    def _unknown(self) -> UnreadableError:
        word = _WORD.match(self.typed, self.at)
        if not word:
            char = self.typed[self.at]
            is_list = char in "=<>≤≥≠±∓"
            return UnreadableError(causes.NOT_ONE_FORMULA if is_list else causes.UNKNOWN_SIGN.format(sign=char))
        own = self.symbols.own()
        known = Text(*(", ".join(self.symbols.typed_as(each.name, lang) for each in own) for lang in ("en", "ru")))
        shown = re.sub("[{}]", "", word[0])
        return UnreadableError((causes.UNKNOWN_SYMBOL if own else causes.NO_SYMBOLS).format(word=shown, symbols=known))
