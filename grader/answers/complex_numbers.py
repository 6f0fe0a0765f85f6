"""A complex number or a phasor, in rectangular, polar or exponential form.

The number is read by the grammar of formulas, and what follows it by the reader of units.
"""

import cmath
import math
import re
from dataclasses import replace
from typing import NamedTuple

from grader.answers.entries import Entry
from grader.answers.formula.characters import in_latin, plain_signs
from grader.answers.formula.functions import PI, Literal
from grader.answers.formula.grammar import parse
from grader.answers.formula.symbols import Symbols
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.answers.kind import AnswerKind, Field, Tolerance, compound_entry, is_right
from grader.answers.parts import (
    Asked,
    Compound,
    Part,
    guarded,
    in_both,
    shown_unit,
    split_name,
    typeset_both,
    without_lead_in,
    worst_status,
)
from grader.reading import Reading, Status
from grader.verdicts import Verdict
from problems.formulas.nodes import FAILURES, FOUR_OPERATIONS, Arithmetic, Call, Negate, Node, Number, WithUnit
from problems.model import Step
from problems.numbers import format_number, round_to_digits
from problems.precision import RELATIVE
from problems.text import Text
from problems.typed import causes
from problems.typed.causes import UnreadableError

_NO_ANGLE = Text("Give the angle after the ∠ sign, as in 5∠53.1°.", "После знака ∠ укажите угол, например 5∠53,1°.")
_LOOSE_ANGLE = Text(
    "Put the whole exponent in brackets, with the sign before j, as in 5e^(−j30°).",
    "Возьмите весь показатель в скобки и поставьте знак перед j, например 5e^(−j30°).",
)
_MODULUS_ALONE = Text("The modulus is right, but the angle is missing.", "Модуль верен, но не указан угол.")
_OTHER_ANGLE = Text("The modulus is right, but the angle is not.", "Модуль верен, а угол — нет.")
_OF_TIME = Text(
    "This is a function of time. Give a complex number, as in 5∠30°.",
    "Это функция времени. Введите комплексное число, например 5∠30°.",
)
_NO_SYMBOLS = Symbols((), is_complex=True)
_DUST = 1e-12
_SHOWN_DIGITS, _TYPED_DIGITS = 6, 12
_SAME_VALUE = 0.02
# For one number of a long list. Plain signs take more room than typed ones: ² becomes ^(2).
_LONGEST = 2 * causes.MAX_LENGTH

_WORDS = r"(?:\\?(?:sqrt|exp|sin|cos)|pi|\\frac|[ij])"
_NUMBER = re.compile(
    rf"(?:[0-9](?:[eE][-+]?[0-9])?|[-+*/^.,(){{}}\[\] °π√]|e(?= ?\^)|{_WORDS}+(?![^\W\dπ])|[ij](?=[A-ZА-ЯΩ]))*"
)
# What the number's pattern takes, though it belongs to the unit: `1/s`, `(m)`, `°C`.
_START_OF_UNIT = re.compile(r"(?:(?<=[^-+*/^]) \(?1 ?/ ?\(?|[ *(\[{]*| °)$")
_ANGLE_SIGN = re.compile(r"∠|(?<=.)<|/_|(?<![^\W\d])(?:angle|cis|под углом|угол)(?![^\W\d])")
_DEGREES = re.compile(r" ?(?:deg(?:rees?|s)?|град(?:ус\w*|\.)?|\^o)(?![^\W\d])")
_RADIANS = re.compile(r" ?(?:rad(?:ians?)?|рад(?:иан\w*|\.)?)(?![^\W\d]| ?/)")
_MINUTES = re.compile(r"([0-9]+)° ?([0-9]+(?:[.,][0-9]+)?)'(?: ?([0-9]+(?:[.,][0-9]+)?)(?:''|\"))?")
_CAPITAL_J = re.compile(r"(?<![^\W\d])J(?=[0-9])")
_LOST_CARET = re.compile(r"(?<=[0-9 *])[eе](?=-?j[-+]?[0-9])")
_SIGN_AFTER_J = re.compile(r"((?:[eе] ?\^|exp) ?[({]? ?)([-+]?) ?([ij]) ?([-+]) ?(?=([0-9.,]+ ?°)?)")
_J_ALONE_RAISED = re.compile(r"[eе] ?\^ ?[-+]?[ij](?: ?[(*]| [0-9π])")  # by the book, `e^j(-0.5)` is e^j times −0.5
_SINUSOID = re.compile(r"(?:sin|cos) ?\(?[^()]*(?<![a-z]{2})t(?![a-z])")
_REACTIVE = re.compile(r"(?:var|вар)$", re.I)
_TIMES_TEN = re.compile(r"(?<=[0-9)]) ?[xх] ?(?=10 ?\^)")
_AFTER_INNER_UNIT = re.compile(r"(?<![\^{(]) ?(?:(?P<sign>[-+])(?= ?[ij]| [0-9]|[0-9.,]+ ?[ij])|\*? ?(?=[eе] ?\^|exp))")


class Amount(NamedTuple):
    """A number in its typed unit. `blur` holds the sizes of the last digits of its two parts."""

    number: complex
    blur: complex
    unit: Reading
    is_polar: bool = False

    def parts(self) -> tuple[Part, Part]:
        unit = self.unit.unit
        real, imaginary = unit.to_si(self.number.real), self.number.imag * unit.factor
        blur = self.blur * abs(unit.factor)
        if not all(map(math.isfinite, (real, imaginary, blur.real, blur.imag, math.hypot(real, imaginary)))):
            raise UnreadableError(causes.TOO_LARGE)
        return Part(real, blur.real), Part(imaginary, blur.imag)

    def written(self, lang: str, *, with_unit: bool = True) -> str:
        real, imaginary = (
            format_number(x, lang, _TYPED_DIGITS if not self.is_polar and _is_as_typed(x, blur) else _SHOWN_DIGITS)
            for x, blur in ((self.number.real, self.blur.real), (abs(self.number.imag), self.blur.imag))
        )
        unit, sign = shown_unit(self.unit, lang) if with_unit else "", "−" if self.number.imag < 0 else "+"
        if not self.number.imag:
            text = real + unit
        elif not self.number.real:
            text = f"{sign.strip('+')}j{imaginary}{unit}"
        else:
            text = f"({real} {sign} j{imaginary}){unit}" if unit else f"{real} {sign} j{imaginary}"
        if not self.is_polar:
            return text
        size, angle = (format_number(x, lang, _SHOWN_DIGITS) for x in (abs(self.number), _degrees(self.number)))
        return f"{size}∠{angle}°{unit} = {text}"


def _is_as_typed(number: float, last_digit: float) -> bool:
    """Whether it ends at its last typed digit, as 3.873 does and √15 does not."""
    is_short = math.isclose(number, round_to_digits(number, _TYPED_DIGITS - 2), rel_tol=_DUST / 100)
    return bool(last_digit) and (is_short or last_digit < abs(number) * 10.0 ** (3 - _TYPED_DIGITS))


def read_complex(typed: str, asked: Asked) -> Compound:
    """Never raises."""

    def read() -> Compound:
        text = without_lead_in(plain_signs(typed))
        if _SINUSOID.search(text):
            raise UnreadableError(_OF_TIME)
        while (named := split_name(text))[0]:
            text = named[1]
        *earlier, amount = (read_amount(member.strip(), asked) for member in text.lstrip("= ").split("="))
        if not all(_restates(each, amount) for each in earlier):
            raise UnreadableError(causes.NOT_ONE_VALUE)
        shown = in_both(amount.written)
        return Compound(amount.unit.status, amount.parts(), shown, is_complex=True, latex=typeset_both(shown))

    return guarded(typed, read)


def judge_complex(reading: Compound, expected: complex, relative: float = RELATIVE, absolute: float = 0.0) -> Judgement:
    """The allowance is a share of the modulus."""
    if fault := reading.fault_of_form():
        return fault
    allowed = max(abs(expected) * relative, absolute) + abs(expected) * _DUST
    return CORRECT if abs(reading.numbers[0] - expected) <= allowed else WRONG


def read_amount(text: str, asked: Asked) -> Amount:
    """`text` has been through `plain_signs`. Raises `UnreadableError`."""
    if len(text) > _LONGEST:
        raise UnreadableError(causes.TOO_INVOLVED)
    text = _MINUTES.sub(_in_degrees, _DEGREES.sub("°", _TIMES_TEN.sub("*", text)))
    text = _LOST_CARET.sub("e^", _CAPITAL_J.sub("j", text))
    text = _SIGN_AFTER_J.sub(_with_sign_first, text)
    if _J_ALONE_RAISED.search(text):
        raise UnreadableError(_LOOSE_ANGLE)
    size, *angles = _ANGLE_SIGN.split(text)
    if len(angles) > 1 or re.search(r"\b(?:or|или|and|и)\b|[;±∓]", text):
        raise UnreadableError(causes.NOT_ONE_VALUE)
    amount = _polar(size.strip() or "1", angles[0].strip(), asked) if angles else _rectangular(text, asked)
    amount.parts()  # refuses what is too large
    least = _DUST * abs(amount.number)
    return amount._replace(
        number=complex(*(x if abs(x) > least else 0.0 for x in (amount.number.real, amount.number.imag)))
    )


def split_unit(text: str) -> tuple[str, str]:
    """The number, and all that follows it."""
    found = _NUMBER.match(in_latin(text))
    assert found
    number = found[0]
    if found.end() < len(text) and (start := _START_OF_UNIT.search(number)):
        number = number[: start.start()]
    return number.strip(), text[len(number) :].lstrip(" *")


def _rectangular(text: str, asked: Asked) -> Amount:
    in_radians = bool(re.search(r"\^|exp", text) and _RADIANS.search(text))
    digits, rest = split_unit(_RADIANS.sub("", text) if in_radians else text)
    node = _parsed(digits, asked.lang)
    is_polar = _check_exponents(node, in_radians)
    _check_degrees(node, is_polar)
    number, blur = _evaluated(node)
    if not (inner := _AFTER_INNER_UNIT.search(rest)) or not inner.start():
        return Amount(number, blur, asked.one(rest), is_polar)
    if _REACTIVE.search(rest):  # `3 kW + j4 kvar` is a complex power
        asked = replace(asked, rules=asked.rules._replace(tells_powers_apart=False))
    # The unit stands inside: `3 Ω + j4 Ω`, or `220 V·e^(j30°)`.
    unit, after = asked.one(rest[: inner.start()]), rest[inner.end() :].strip()
    if not inner["sign"]:
        turn, left_over = split_unit(after)
        if left_over:
            raise UnreadableError(causes.BROKEN_UNIT.format(text=rest))
        return _rectangular(f"({digits})*{turn}", asked)._replace(unit=unit)
    second = _rectangular(inner["sign"] + after, asked)
    if worst_status([unit.status, second.unit.status]) is not unit.status:
        unit = second.unit
    scale = second.unit.unit.factor / unit.unit.factor
    return Amount(number + second.number * scale, blur + second.blur * scale, unit)


def _polar(size_text: str, angle_text: str, asked: Asked) -> Amount:
    if size_text.count("(") > size_text.count(")") and size_text.startswith("("):  # (5∠30°) V
        size_text, angle_text = size_text[1:], "(" + angle_text
    size = _rectangular(size_text.rstrip(" *"), asked)
    digits, rest = split_unit(angle_text)
    if not digits or size.number.imag:
        raise UnreadableError(causes.NOT_ONE_VALUE if digits else _NO_ANGLE)
    node = _parsed(digits, asked.lang)
    angle, angle_blur = _evaluated(node)
    if angle.imag or re.search(r"° ?[^ )}\]]", digits):
        raise UnreadableError(causes.BROKEN_NUMBER)
    if radians := _RADIANS.match(rest):
        rest = rest[radians.end() :].strip()
    elif not _says_its_unit(node):
        if 0 < abs(angle) <= math.tau:
            raise _degrees_or_radians(digits)
        angle, angle_blur = angle * math.pi / 180, angle_blur * math.pi / 180
    if rest and split_unit(size_text)[1]:
        raise UnreadableError(causes.BROKEN_UNIT.format(text=rest))
    turn = cmath.rect(1, angle.real)
    number = size.number * turn
    blur = _blur_times(size.blur, turn) + _blur_times(angle_blur, number * 1j)
    return Amount(number, blur, asked.one(rest) if rest else size.unit, is_polar=True)


def _parsed(digits: str, lang: str) -> Node:
    if not digits:
        raise UnreadableError(causes.NO_NUMBER)
    return parse(digits, _NO_SYMBOLS, lang, keeps_digits=True)


def _says_its_unit(angle: Node) -> bool:
    return any(part is PI or isinstance(part, WithUnit) for part in angle.walk())


def _check_exponents(node: Node, in_radians: bool) -> bool:
    """Whether it has an imaginary exponent. `e^(j53.1)` is in radians by the book, and in degrees by intent."""
    turns = [part.arguments[0] for part in node.walk() if isinstance(part, Call) and part.function == "exp"]
    angles = [(turn, _evaluated(turn)[0].imag) for turn in turns]
    for turn, angle in angles:
        if abs(angle) > math.tau and not in_radians and not _says_its_unit(turn):
            raise _degrees_or_radians(f"{angle:g}")
    return any(angle for _, angle in angles)


def _with_sign_first(found: re.Match[str]) -> str:
    """`e^(j-30°)` is a negative angle put after the j. Without degrees, it may also be a difference."""
    start, before, j, after, degrees = found.groups()
    if not degrees:
        raise UnreadableError(_LOOSE_ANGLE)
    return start + ("" if (before == "-") == (after == "-") else "-") + j


def _check_degrees(node: Node, is_polar: bool) -> None:
    """Degrees that fell out of an exponent, or away from their j, would be computed as a plain number."""
    sums = [(part.left, part.right) for part in node.walk() if isinstance(part, Arithmetic) and part.op in ("+", "-")]
    is_added_to_j = any(
        _has_loose_degrees(angle) and not _evaluated(angle)[0].imag and _evaluated(other)[0].imag
        for terms in sums
        for angle, other in (terms, terms[::-1])
    )
    if is_added_to_j or (is_polar and _has_loose_degrees(node)):
        raise UnreadableError(_LOOSE_ANGLE)


def _has_loose_degrees(node: Node) -> bool:
    """Outside any function."""
    if isinstance(node, Arithmetic):
        return _has_loose_degrees(node.left) or _has_loose_degrees(node.right)
    return _has_loose_degrees(node.operand) if isinstance(node, Negate) else isinstance(node, WithUnit)


def _degrees_or_radians(angle: str) -> UnreadableError:
    return causes.ambiguous((Text(f"{angle}°"), Text(f"{angle} rad", f"{angle} рад")))


def _evaluated(node: Node) -> tuple[complex, complex]:
    try:
        number, blur = _with_blur(node)
        if not cmath.isfinite(number):
            raise OverflowError
    except OverflowError:
        raise UnreadableError(causes.TOO_LARGE) from None
    except FAILURES:
        raise UnreadableError(causes.NO_VALUE) from None
    return number, blur


def _with_blur(node: Node) -> tuple[complex, complex]:
    """A divisor, a power and a root are taken as exact."""
    match node:
        case Literal():
            return complex(node.number), complex(node.last_digit)
        case Number():
            return complex(node.si), 0j
        case WithUnit(operand=operand, unit=unit):
            number, blur = _with_blur(operand)
            return number * unit.factor, blur * unit.factor
        case Negate(operand=operand):
            number, blur = _with_blur(operand)
            return 0 - number, blur
        case Call(function=function, arguments=[argument]):
            inner, blur = _with_blur(argument)
            number = getattr(cmath, function)(inner)
            return number, _blur_times(blur, number) if function == "exp" else 0j
        case Arithmetic(op=op, left=left, right=right):
            (a, a_blur), (b, b_blur) = _with_blur(left), _with_blur(right)
            if op == "**":
                return a**b, 0j
            if op == "/":
                return a / b, 0j if a_blur.real % 1 == a_blur.imag % 1 == 0 else _blur_times(a_blur, 1 / b)
            blur = _blur_times(a_blur, b) + _blur_times(b_blur, a) if op == "*" else a_blur + b_blur
            return FOUR_OPERATIONS[op](a, b), blur
    raise TypeError(type(node).__name__)


def _blur_times(blur: complex, factor: complex) -> complex:
    along, across = abs(factor.real), abs(factor.imag)
    return complex(blur.real * along + blur.imag * across, blur.real * across + blur.imag * along)


def _restates(earlier: Amount, last: Amount) -> bool:
    """`3 + j4 = 5∠53.1° Ω` is one value in two forms."""
    unit = last.unit if earlier.unit.status is Status.BARE_NUMBER else earlier.unit
    a, b = earlier.number * unit.unit.factor, last.number * last.unit.unit.factor
    return unit.status is last.unit.status and cmath.isclose(a, b, rel_tol=_SAME_VALUE)


def _degrees(number: complex) -> float:
    return math.degrees(cmath.phase(number))


def _in_degrees(found: re.Match[str]) -> str:
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.groups())
    return f"{degrees + minutes / 60 + seconds / 3600:.6f}°"


class ComplexAnswer(AnswerKind):
    def read(self, typed: str, field: Field) -> Entry:
        whole = read_complex(typed, field.asked)
        return compound_entry(whole, field, next(iter(whole.numbers), None), whole.parts)

    def is_near(self, step: Step, entry: Entry, right: complex, tolerance: Tolerance) -> bool:
        return is_right(judge_complex(entry.whole.as_quantity(), right, *tolerance))

    def fault(self, step: Step, entry: Entry, right: complex) -> Judgement | None:
        if not _errs_in_angle_alone(step, entry.value, right):
            return entry.fault
        return Judgement(Verdict.WRONG, _OTHER_ANGLE if cmath.phase(entry.value) else _MODULUS_ALONE)

    def may_be_named(self, step: Step, entry: Entry, right: complex, mistake: str) -> bool:
        """A forgotten phase is also what a lost factor gives, or degrees converted twice."""
        is_lookalike = mistake in ("degrees-radians", "dropped-factor", "dropped-term", "pi", "unit-scale")
        return not (is_lookalike and _errs_in_angle_alone(step, entry.value, right))


def _errs_in_angle_alone(step: Step, typed: complex, right: complex) -> bool:
    allowed = abs(right) * (step.tolerance or RELATIVE)
    return abs(abs(typed) - abs(right)) <= allowed < abs(typed - right) / 2


ANSWER = ComplexAnswer()
