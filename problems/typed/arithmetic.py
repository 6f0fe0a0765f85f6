"""The number at the start of an answer: a literal, a power of ten, a fraction or simple arithmetic."""

import math
import re

from problems.text import Text
from problems.typed import causes
from problems.typed.causes import UnreadableError
from problems.typed.functions import FUNCTION, OF_ANGLE, OF_NUMBER
from problems.typed.literals import LITERAL, Number, read_literal

_DEEPEST = 6
_BOTH_SIDES_OF_LINE = (Text("(a/b)·c"), Text("a/(b·c)"))
_PI = r"(?:π|pi|пи)(?![^\W\d])"
_ROOT = r"(?:√|sqrt) ?"
_E = r"(?-i:e)(?![\w.])"
_OPERAND = rf"(?=[-+( ]*(?:[.,]?[0-9]|{_PI}|{_E}|{_ROOT}|{FUNCTION}))"
# Straight after a number, e is Euler's only where it cannot be a power of ten that was cut short or mistyped.
_E_AS_FACTOR = rf"{_E} ?(?:\)|[/^]{_OPERAND}|[-+](?![-+( ]*[.,]?[0-9]){_OPERAND})"
_TEN_OR_EULER = (Text("a·10^n"), Text("a·exp(n)"))
_TEN_OR_SUM = (Text("a·10^(±n)"), Text("a·exp(1) ± n"))

_LITERAL = re.compile(LITERAL, re.VERBOSE)
_LONE_LITERAL = re.compile(rf"(?>{LITERAL})(?![ ]?(?i:[-+*/^xх0-9π√]|e[ ]?[-+/^]|pi|пи|sqrt|{FUNCTION}))", re.VERBOSE)
_SIGN = re.compile(r" ?([-+]?) ?")
_PLUS_OR_MINUS = re.compile(rf" ?([-+]) ?(?![-+]){_OPERAND}")
_TIMES_OR_OVER = re.compile(rf" ?([*/xXхХ]) ?{_OPERAND}")
_UNWRITTEN_TIMES = re.compile(rf" ?(?={_PI}|{_E_AS_FACTOR}|{_ROOT}|{FUNCTION})| (?=10\^)", re.I)
_TEN_TO_THE = re.compile(r"(?: ?[*xXхХ] ?| )10 ?\^ ?(?:([-+]? ?[0-9]+)(?![.,]?[0-9])|\(([-+]?[0-9]+)\))(?! ?\^)")
_LOST_SUPERSCRIPT = re.compile(r" ?[*xXхХ] ?10(-[0-9]+|[2-9])(?![.,]?[0-9]| [0-9]{3})")
_PROPER_FRACTION = re.compile(r"[ -]([0-9]{1,2})/([0-9]{1,3})(?![.,]?[0-9]| ?\^)")
_CARET = re.compile(r" ?\^")
_CLOSE = re.compile(r" ?\)")
_NAMED = re.compile(rf"(?P<pi>{_PI})|(?P<e>{_E})|(?P<root>{_ROOT})|(?P<function>{FUNCTION}) ?|\(", re.I)
_OPEN = re.compile(r"\(")
_ANGLE_UNIT = re.compile(r" ?(?:(?P<degrees>°|deg\b|град\b)|rad\b|рад\b)")
_HOLDS_PI = re.compile(_PI, re.I)
_E_FOR_TEN = re.compile(r"[-+]?[0-9., ]+e ?\^ ?\(?[-+]?[0-9]+\)?")
_E_BEFORE_NUMBER = re.compile(r"[0-9] ?e ?[-+] ?[0-9]")
_LOOSE_EXPONENT = re.compile(r"[0-9] ?(?:e [-+] [0-9]+ ?/ ?[0-9]|\* ?e[-+][0-9])")
_GOES_ON = re.compile(rf" ?[/^]|{_PI}")


def read_number(text: str, lang: str) -> tuple[Number, str]:
    """The leading number, and the text after it."""
    parser = _Parser(text, lang)
    try:
        number = parser.lone_literal() or parser.sum()
    except OverflowError:
        raise UnreadableError(causes.TOO_LARGE) from None
    except (ZeroDivisionError, ValueError):
        raise UnreadableError(causes.NO_VALUE) from None
    if number.is_arithmetic:
        _refuse_doubtful_e(text[: parser.position], parser.has_euler)
    return number, text[parser.position :]


def _refuse_doubtful_e(text: str, has_euler: bool) -> None:
    """The letter is both Euler's number and the mark of a power of ten: `1.5e^-3`, `3e - 37/6`, `3e - 2 + e^2`."""
    if _E_FOR_TEN.fullmatch(text):
        raise causes.ambiguous(_TEN_OR_EULER)
    if _LOOSE_EXPONENT.search(text) or (has_euler and _E_BEFORE_NUMBER.search(text)):
        raise causes.ambiguous(_TEN_OR_SUM)


def _finite(number: Number) -> Number:
    if not math.isfinite(number.value) or math.isinf(number.last_digit):
        raise OverflowError
    return number


class _Parser:
    def __init__(self, text: str, lang: str) -> None:
        self.text, self.lang = text, lang
        self.position = self.depth = 0
        self.has_euler = False

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.position):
            self.position = found.end()
        return found

    def lone_literal(self) -> Number | None:
        """A short cut for a literal that is followed by nothing that could continue it."""
        literal = self.take(_LONE_LITERAL)
        return _finite(read_literal(literal["digits"], literal["exponent"], self.lang)) if literal else None

    def sum(self) -> Number:
        total = self.product()
        while sign := self.take(_PLUS_OR_MINUS):
            term = self.product()
            # `10-12` is a range, and `10-3` a power that lost its superscript.
            could_be_range = total.digits and term.digits and (total.value <= term.value or total.value == 10)
            if sign[1] == "-" and could_be_range:
                raise UnreadableError(causes.NOT_ONE_VALUE)
            total = Number(total.value - term.value if sign[1] == "-" else total.value + term.value)
        return _finite(total)

    def product(self) -> Number:
        result, is_below = self.signed(), False
        while True:
            if operator := self.take(_TIMES_OR_OVER):
                is_below = operator[1] == "/"
            elif not self.take(_UNWRITTEN_TIMES):
                return result
            elif is_below:
                raise causes.ambiguous(_BOTH_SIDES_OF_LINE)
            factor = self.signed().value
            result = Number(result.value / factor if is_below else result.value * factor)

    def signed(self, *, is_exponent: bool = False) -> Number:
        sign = self.take(_SIGN)
        number = self.atom(is_exponent=is_exponent)
        if not is_exponent and self.take(_CARET):
            number = Number(math.pow(number.value, self.signed(is_exponent=True).value))
        return -number if sign and sign[1] == "-" else number

    def atom(self, *, is_exponent: bool = False) -> Number:
        if literal := self.take(_LITERAL):
            number = _finite(read_literal(literal["digits"], literal["exponent"], self.lang))
            return number if is_exponent else self.completed(literal, number)
        named = self.take(_NAMED)
        if not named:
            raise UnreadableError(causes.NO_NUMBER)
        if named["pi"]:
            return Number(math.pi)
        if named["e"]:
            self.has_euler = True
            return Number(math.e)
        self.depth += 1
        if self.depth > _DEEPEST:
            raise UnreadableError(causes.TOO_INVOLVED)
        if named["function"]:
            inner = Number(self.applied(named["function"].lower()))
        else:
            inner = Number(math.sqrt(self.atom(is_exponent=True).value)) if named["root"] else self.bracketed()
        self.depth -= 1
        return inner

    def applied(self, name: str) -> float:
        """An angle is in radians only where it says so or holds π."""
        start, is_bracketed = self.position, self.take(_OPEN)
        argument = (self.sum() if is_bracketed else self.atom(is_exponent=True)).value
        unit = self.take(_ANGLE_UNIT) if name in OF_ANGLE else None
        if is_bracketed and not self.take(_CLOSE):
            raise UnreadableError(causes.BRACKETS)
        if not (is_bracketed or unit) and self.take(_GOES_ON):
            raise causes.ambiguous((Text(f"{name}(a/b)"), Text(f"{name}(a)/b")))
        if name in OF_NUMBER:
            return OF_NUMBER[name](argument)
        if not (unit or _HOLDS_PI.search(self.text, start, self.position)):
            raise UnreadableError(causes.ANGLE_WITHOUT_UNIT)
        return OF_ANGLE[name](math.radians(argument) if unit and unit["degrees"] else argument)

    def bracketed(self) -> Number:
        inner = self.sum()
        if not self.take(_CLOSE):
            raise UnreadableError(causes.BRACKETS)
        return inner

    def completed(self, literal: re.Match[str], number: Number) -> Number:
        """`1,2·10^5` and `1 1/2` are each one number."""
        if literal["exponent"]:
            return number
        # `1/4·10^3` scales the whole fraction, but in `64/1,6·10^3` the power may belong below the line.
        is_below = self.text[: literal.start()].rstrip(" -+").endswith("/")
        if not (is_below and literal[0].isdigit()) and (power := self.take(_TEN_TO_THE)):
            if is_below:
                raise causes.ambiguous(_BOTH_SIDES_OF_LINE)
            return _finite(read_literal(literal["digits"], power[1] or power[2], self.lang))
        if lost := self.take(_LOST_SUPERSCRIPT):
            raise causes.ambiguous(Text(f"{literal[0]}·{end}") for end in (f"10^{lost[1]}", f"(10{lost[1]})"))
        if literal[0].isdigit() and (fraction := self.take(_PROPER_FRACTION)):
            if int(fraction[1]) >= int(fraction[2]) or fraction[0].startswith("-"):
                raise UnreadableError(causes.BROKEN_NUMBER)
            return Number(number.value + int(fraction[1]) / int(fraction[2]))
        return number
