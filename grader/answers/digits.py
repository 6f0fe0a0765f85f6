"""Significant digits, where the author asks for so many."""

from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.reading import Reading
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.text import Text
from problems.typed.literals import Number

_DIGITS = Text(
    "Give a decimal number with this many significant digits: {digits}.",
    "Запишите ответ десятичным числом. Нужное число значащих цифр: {digits}.",
)
# A tie may be rounded either way, whatever dust a float leaves on it.
_HALF = 0.5 + 1e-6


def has_digits(number: Number, digits: int) -> bool:
    """`1200` has two, three or four. A fraction or a sum has none, and a zero has any number."""
    return not number.is_arithmetic and (
        not number.value or number.digits - number.open_zeros <= digits <= number.digits
    )


def fault_of_digits(number: Number, digits: int) -> Judgement | None:
    return None if has_digits(number, digits) else Judgement(Verdict.WRONG, _DIGITS.format(digits=digits))


def possible_places(number: Number, scale: float = 1.0) -> tuple[float, ...]:
    """The sizes that its last significant digit may have."""
    return tuple(number.last_digit * 10.0**zeros * scale for zeros in range(number.open_zeros + 1))


def is_rounding(got: float, exact: float, place: float, slack: float = 0.0) -> bool:
    return abs(got - exact) <= place * _HALF + slack


def judge_digits(reading: Reading, expected: float, digits: int, slack: float = 0.0) -> Judgement:
    """The key rightly rounded to so many digits. `slack`, in SI, allows for earlier rounding."""
    if verdict := VERDICTS_OF_FORM.get(reading.status):
        return Judgement(verdict, reading.cause)
    if fault := fault_of_digits(reading.number, digits):
        return fault
    return CORRECT if is_rounding(reading.value, expected, size_of_digit(reading, digits), slack) else WRONG


def size_of_digit(reading: Reading, digits: int) -> float:
    """The size of the last of so many significant digits, in SI."""
    number = reading.number
    return reading.last_digit * 10.0 ** (number.digits - digits) if number.value else 0.0
