"""One typed answer, read for one step."""

import math
import re
from functools import lru_cache

from grader.reading import causes
from grader.reading.causes import UnreadableError
from grader.reading.characters import normalise
from grader.reading.fitting import TypedUnit, declared_unit
from grader.reading.framing import split_working
from grader.reading.literals import LITERAL, Number, read_literal
from grader.reading.quantities import read_quantity
from grader.reading.result import Reading, Status
from problems.spellings import NO_EXTRA, Extra
from problems.units import Unit

# How far `1,234 кВт ≈ 1,2 кВт` may round and still be one value.
_SAME_VALUE = 0.05
_PLAIN_ANSWER = re.compile(
    rf"""(?: [A-Za-zА-я][0-9]?[ ]?=[ ]? | [≈~][ ]? )?
    (?P<minus>[-−])? (?>{LITERAL})
    (?(exponent) | (?: [·⋅×*xх]10\^(?P<power>-?[0-9]+) )?+ )
    (?P<tail>[ ]?(?![eEеЕ][ ]?[-+]?[ ]?[0-9])(?:[^\W\d]|[°%]).*|)""",
    re.VERBOSE,
)


def read_answer(typed: str, unit: Unit, lang: str, *, unit_shown: bool = False, extra: Extra = NO_EXTRA) -> Reading:
    """Read `typed` for a step declared in `unit`. With `unit_shown`, a bare number is in that unit. Never raises."""
    if len(typed) > causes.MAX_LENGTH:
        return Reading(Status.BLANK) if typed.isspace() else Reading(Status.UNREADABLE, cause=causes.TOO_LONG)
    try:
        return _read_plain(typed, unit, lang, unit_shown, extra) or _read_in_full(typed, unit, lang, unit_shown, extra)
    except UnreadableError as error:
        return Reading(Status.UNREADABLE, cause=error.cause)


def _read_plain(typed: str, step: Unit, lang: str, unit_shown: bool, extra: Extra) -> Reading | None:
    """A short cut for most answers: perhaps `Q =`, one number, then a unit that the full grammar has read before."""
    plain = _PLAIN_ANSWER.fullmatch(typed)
    if not plain:
        return None
    minus, digits, exponent, power, tail = plain.groups()
    typed_unit = _whole_unit(tail, step, extra) if tail else None
    if tail and not typed_unit:
        return None
    number = read_literal(digits, exponent or power, lang)
    return _reading(-number if minus else number, typed_unit, step, unit_shown, extra)


@lru_cache(maxsize=8192)
def _whole_unit(tail: str, step: Unit, extra: Extra) -> TypedUnit | None:
    """The unit, if `tail` is one and nothing more: that is, if it leaves a number before it unchanged."""
    try:
        working, text = split_working(normalise("7" + tail))
        number, typed_unit = read_quantity(text, step, "ru", extra)
    except UnreadableError:
        return None
    return typed_unit if not working and number == Number(7.0, 1.0, 1) else None


def _read_in_full(typed: str, step: Unit, lang: str, unit_shown: bool, extra: Extra) -> Reading:
    text = normalise(typed)
    if not text:
        return Reading(Status.BLANK)
    working, answer = split_working(text)
    reading = _reading(*read_quantity(answer, step, lang, extra), step, unit_shown, extra)
    for member in working:
        if member.lstrip("-")[:1].isdigit() and _contradicts(member, reading, step, lang, extra):
            raise UnreadableError(causes.NOT_ONE_VALUE)
    return reading


def _reading(number: Number, typed: TypedUnit | None, step: Unit, unit_shown: bool, extra: Extra) -> Reading:
    if typed:
        status, unit = (Status.QUANTITY, typed.unit) if typed.fits else (Status.OTHER_DIMENSION, step)
    elif unit_shown or step.text in ("", "count"):
        status, unit, typed = Status.QUANTITY, step, declared_unit(step, extra)
    else:
        status, unit = Status.BARE_NUMBER, step
    value = unit.to_si(number.value)
    if math.isinf(value) or math.isinf(number.last_digit * unit.factor):
        raise UnreadableError(causes.TOO_LARGE)
    return Reading(status, value, number, unit, typed)


def _contradicts(member: str, answer: Reading, step: Unit, lang: str, extra: Extra) -> bool:
    """`5 кВт = 6 кВт` hedges. Formulas and arithmetic before the last `=` are the student's own business."""
    try:
        number, typed = read_quantity(member, step, lang, extra)
    except UnreadableError:
        return False
    if number.is_arithmetic or (typed and not typed.fits):
        return False
    values = [typed.unit.to_si(number.value)] if typed else [number.value, answer.unit.to_si(number.value)]
    slack = max(abs(answer.value) * _SAME_VALUE, answer.last_digit / 2)
    return all(abs(value - answer.value) > slack for value in values)
