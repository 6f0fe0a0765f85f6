"""A number that stands alone in a field."""

from problems.errors import InputError
from problems.text import Text
from problems.typed import causes
from problems.typed.arithmetic import read_number
from problems.typed.causes import UnreadableError
from problems.typed.characters import normalise

_NOT_A_NUMBER = Text("Enter one number, with nothing beside it.", "Введите одно число без других знаков и слов.")
_TOO_LONG = Text(f"The number is over {causes.MAX_LENGTH} characters.", f"Число длиннее {causes.MAX_LENGTH} знаков.")


def read_plain_number(typed: str, lang: str) -> float:
    """`12 500,5`, `−1.2·10⁵` or `1/3`, as in a student's answer. Raises `InputError`, and never guesses."""
    try:
        return _read(typed, lang)
    except UnreadableError as error:
        cause = _NOT_A_NUMBER if error.cause == causes.NO_NUMBER else error.cause
        raise InputError(cause.en, cause.ru) from None


def _read(typed: str, lang: str) -> float:
    if len(typed) > causes.MAX_LENGTH:
        raise UnreadableError(_TOO_LONG)
    number, rest = read_number(normalise(typed).rstrip(" .,;"), lang)
    if rest:
        raise UnreadableError(causes.BROKEN_NUMBER if rest.lstrip(" .,")[:1].isdigit() else _NOT_A_NUMBER)
    return number.value
