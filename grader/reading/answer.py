"""One typed answer, read for one step."""

import math
import re

from grader.reading.fitting import TypedUnit, declared_unit
from grader.reading.frames import read_framed
from grader.reading.framing import split_working
from grader.reading.quantities import read_quantity
from grader.reading.result import Reading, Status
from grader.reading.rules import FIRST_RULES, Rules
from problems.precision import RELATIVE
from problems.spellings import NO_EXTRA, Extra
from problems.typed import causes
from problems.typed.causes import UnreadableError
from problems.typed.characters import normalise
from problems.typed.literals import Number
from problems.units import LENGTH, Kind, Unit

# How far `1,234 кВт ≈ 1,2 кВт` may round and still be one value.
_SAME_VALUE = 0.05
_CROSS = re.compile(r"[×✕✖⨯хХX]|\\times *")
_SIZES = re.compile(r"\(?[0-9.,]+(?: ?x ?[0-9.,]+)+\)? ?(?:(?!π|pi\b|пи\b)[^\W\d]|[ .\"'])*")
_RESTATED = re.compile(r"(-?[0-9].*[^-+*/^ ]) \((?!1 ?[/\\)])(-?[0-9][^()]*(?:\([^()]*\))?)\)")


def read_answer(
    typed: str, unit: Unit, lang: str, *, unit_shown: bool = False, extra: Extra = NO_EXTRA, rules: Rules = FIRST_RULES
) -> Reading:
    """Read `typed` for a step declared in `unit`. With `unit_shown`, a bare number is in that unit. Never raises."""
    if len(typed) > causes.MAX_LENGTH:
        return Reading(Status.BLANK) if typed.isspace() else Reading(Status.UNREADABLE, cause=causes.TOO_LONG)
    try:
        if framed := read_framed(typed, unit, lang, extra):
            reading = _reading(*framed, unit, unit_shown, extra)
        else:
            reading = _read_in_full(typed, unit, lang, unit_shown, extra)
    except UnreadableError as error:
        return Reading(Status.UNREADABLE, cause=error.cause)
    shown = reading.shown_unit
    # No older file can declare vars, so a step in vars is strict under any rules.
    if shown and shown.is_other_power and (rules.tells_powers_apart or unit.kind is Kind.REACTIVE):
        return Reading(Status.OTHER_DIMENSION, unit.to_si(reading.number.value), reading.number, unit, shown)
    if rules.zero_needs_no_unit and _is_bare_zero(reading):
        reading.status = Status.QUANTITY
    return reading


def _is_bare_zero(reading: Reading) -> bool:
    """0 is the same in every unit, but not on every scale of temperature."""
    is_on_scale = reading.unit.kind is Kind.TEMPERATURE
    return reading.status is Status.BARE_NUMBER and reading.number.value == 0 and not is_on_scale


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
    if reading.number.is_arithmetic and step.dimension == LENGTH and _gives_sizes(typed):
        raise UnreadableError(causes.SEVERAL_SIZES)
    for member in working:
        if member.lstrip("-")[:1].isdigit() and _contradicts(member, reading, step, lang, extra):
            raise UnreadableError(causes.NOT_ONE_VALUE)
    return reading


def _gives_sizes(typed: str) -> bool:
    """`194×5 мм` is a pipe's diameter and wall. The cross is looked for before it becomes any sign of a product."""
    return bool(_SIZES.fullmatch(split_working(normalise(_CROSS.sub("x", typed)))[1]))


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
