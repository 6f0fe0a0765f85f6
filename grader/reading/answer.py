"""One typed answer, read for one step."""

import math
import re

from grader.reading.fitting import TypedUnit, declared_unit
from grader.reading.frames import read_framed
from grader.reading.framing import split_working
from grader.reading.quantities import read_quantity
from grader.reading.result import Reading, Status
from problems.precision import RELATIVE
from problems.spellings import NO_EXTRA, Extra
from problems.typed import causes
from problems.typed.causes import UnreadableError
from problems.typed.characters import normalise
from problems.typed.literals import Number
from problems.units import Unit

# How far `1,234 кВт ≈ 1,2 кВт` may round and still be one value.
_SAME_VALUE = 0.05
_RESTATED = re.compile(r"(-?[0-9].*[^-+*/^ ]) \((?!1 ?[/\\)])(-?[0-9][^()]*(?:\([^()]*\))?)\)")


def read_answer(typed: str, unit: Unit, lang: str, *, unit_shown: bool = False, extra: Extra = NO_EXTRA) -> Reading:
    """Read `typed` for a step declared in `unit`. With `unit_shown`, a bare number is in that unit. Never raises."""
    if len(typed) > causes.MAX_LENGTH:
        return Reading(Status.BLANK) if typed.isspace() else Reading(Status.UNREADABLE, cause=causes.TOO_LONG)
    try:
        if framed := read_framed(typed, unit, lang, extra):
            return _reading(*framed, unit, unit_shown, extra)
        return _read_in_full(typed, unit, lang, unit_shown, extra)
    except UnreadableError as error:
        return Reading(Status.UNREADABLE, cause=error.cause)


def _read_in_full(typed: str, step: Unit, lang: str, unit_shown: bool, extra: Extra) -> Reading:
    text = normalise(typed)
    if not text:
        return Reading(Status.BLANK)
    working, answer = split_working(text)
    try:
        reading = _reading(*read_quantity(answer, step, lang, extra), step, unit_shown, extra)
    except UnreadableError:
        if not (restated := _RESTATED.fullmatch(answer)):
            raise
        reading = _said_twice(restated[1], restated[2], step, lang, unit_shown, extra)
    for member in working:
        if member.lstrip("-")[:1].isdigit() and _contradicts(member, reading, step, lang, extra):
            raise UnreadableError(causes.NOT_ONE_VALUE)
    return reading


def _said_twice(first: str, second: str, step: Unit, lang: str, unit_shown: bool, extra: Extra) -> Reading:
    """`120 кПа (1,2 бар)` is its first value, if the second is the same."""
    a, b = (_reading(*read_quantity(text, step, lang, extra), step, unit_shown, extra) for text in (first, second))
    slack = max(abs(a.value - a.unit.offset) * RELATIVE, a.last_digit / 2, b.last_digit / 2)
    if a.status is not b.status or abs(a.value - b.value) > slack:
        raise UnreadableError(causes.NOT_ONE_VALUE)
    return a


def _reading(number: Number, typed: TypedUnit | None, step: Unit, unit_shown: bool, extra: Extra) -> Reading:
    if typed:
        status, unit = (Status.QUANTITY, typed.unit) if typed.fits else (Status.OTHER_DIMENSION, step)
    elif unit_shown or step.text in ("", "count") or (step.leeway and step.leeway.is_stated):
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
