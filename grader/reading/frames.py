"""A short cut for most answers: one written number, in a frame of other text that the grammar has read before.

In `Q ≈ −1,2·10⁵ Вт.` the frame is all but `1,2`. A class types many numbers and few frames.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from grader.reading.fitting import TypedUnit
from grader.reading.framing import split_working
from grader.reading.quantities import Quantity, read_quantity
from problems.spellings import Extra
from problems.typed.causes import UnreadableError
from problems.typed.characters import normalise
from problems.typed.literals import LITERAL, Number, read_literal
from problems.units import Unit

_NUMBER_SPACES = re.compile("[\u00a0\u2009\u202f]")
_FRAMED = re.compile(
    rf"""(?P<head> (?:[^\W\d][^=]{{0,12}}=)?+ [^\d.,]*+ (?=[0-9]) | )
    (?>{LITERAL})
    (?P<tail> (?![ ]?[-+*/]?[ ]?(?!10|1/)[0-9] | [.,] ) [^=]* | [.,] )""",
    re.VERBOSE,
)


class _Frame(NamedTuple):
    is_negative: bool
    power: str | None
    unit: TypedUnit | None


def read_framed(typed: str, step: Unit, lang: str, extra: Extra) -> Quantity | None:
    """None if the text needs the whole grammar."""
    framed = _FRAMED.fullmatch(typed if typed.isprintable() else _NUMBER_SPACES.sub(" ", typed))
    if not framed:
        return None
    head, digits, exponent, tail = framed.groups()
    frame = _frame(head, tail, step, extra)
    # `1/мин` is a unit alone.
    if not frame or (exponent and frame.power) or digits == "1":
        return None
    is_negative, power, unit = frame
    number = read_literal(digits, exponent or power, lang)
    return -number if is_negative else number, unit


@lru_cache(maxsize=8192)
def _frame(head: str, tail: str, step: Unit, extra: Extra) -> _Frame | None:
    """Found by trying two digits in it: a frame may change their sign and their power of ten, and nothing else."""
    first = _tried(head, 7, tail, step, extra)
    return first if first and first == _tried(head, 3, tail, step, extra) else None


def _tried(head: str, digit: int, tail: str, step: Unit, extra: Extra) -> _Frame | None:
    try:
        working, text = split_working(normalise(f"{head}{digit}{tail}"))
        number, unit = read_quantity(text, step, "ru", extra)
    except UnreadableError:
        return None
    power = f"{number.last_digit:e}".partition("e")[2]
    expected = Number(float(f"{digit}e{power}"), float(f"1e{power}"), 1)
    if number not in (expected, -expected) or any(member.lstrip("-")[:1].isdigit() for member in working):
        return None
    return _Frame(number.value < 0, power if int(power) or "0" in text else None, unit)
