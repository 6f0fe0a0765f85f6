"""A number with its unit, or several that add up, as in `1 ч 30 мин`."""

import math
import re

from grader.reading.fitting import TypedUnit, read_unit
from problems.spellings import Extra
from problems.text import Text
from problems.typed import causes
from problems.typed.arithmetic import read_number
from problems.typed.causes import UnreadableError
from problems.typed.literals import Number
from problems.units import Unit

Quantity = tuple[Number, TypedUnit | None]

_UNIT_ALONE = re.compile(r"1 ?/ ?(?!π|pi\b|sqrt)[^\W\d]")
_BEFORE_UNIT = re.compile(r"(?:[.,]? ?\*? ?)")
_SECOND_NUMBER = re.compile(r"(?!1[ )]*[/\\] ?\(?(?:[^\W\d]|°))[.,]?[0-9]")
_SECOND_VALUE = re.compile(r"(?:;|, |\.\.|-|\b(?:or|to|and|или|либо|до|и)\b) ?-?[0-9]", re.I)
_NEXT_PART = re.compile(r"""((?:[^\W\d]|[°'"])+)\.?(?:, | )?(?:(?:и|and) ?)?(?=[0-9])""")
_NEXT_TERM = re.compile(r"([^+]*?[^ +^(]) ?\+ ?(?=[0-9])")
_SHORT_MINUTE = re.compile(r"(?<=[0-9 ])[mм](?![^\W\d])")
_COMPLEX = re.compile(r"∠|[0-9] ?[-+] ?(?:[0-9.,]+ ?\*? ?[ij](?![^\W\d]|/)|[ij] ?\*? ?[0-9])|^-?[ij] ?\*? ?[0-9]")
_HOUR = 3600


def read_quantity(text: str, step: Unit, lang: str, extra: Extra) -> Quantity:
    if _UNIT_ALONE.match(text):
        raise UnreadableError(causes.NO_NUMBER)
    if _COMPLEX.search(text):
        raise UnreadableError(causes.COMPLEX)
    number, rest = _split(text, lang)
    if not rest:
        return number, None
    unit = read_unit(rest, step, extra)
    if isinstance(unit, TypedUnit) and unit.fits:
        return number, unit
    if total := _sum_of_terms(number, rest, step, lang, extra) or _sum_of_parts(number, rest, step, lang, extra):
        return total
    if isinstance(unit, TypedUnit):
        return number, unit
    if _SECOND_VALUE.search(rest):
        raise UnreadableError(causes.NOT_ONE_VALUE)
    raise UnreadableError(causes.BROKEN_NUMBER if _SECOND_NUMBER.match(rest) else unit)


def _split(text: str, lang: str) -> tuple[Number, str]:
    number, rest = read_number(text, lang)
    if _SECOND_VALUE.match(rest.lstrip()):
        raise UnreadableError(causes.NOT_ONE_VALUE)
    return number, _BEFORE_UNIT.sub("", rest, count=1) or rest


def _sum_of_terms(number: Number, rest: str, step: Unit, lang: str, extra: Extra) -> Quantity | None:
    """With a plus sign, the terms may be of any size: `0,1 МПа + 20 кПа`."""
    term = _NEXT_TERM.match(rest) if "+" in rest else None
    if not term or isinstance(first := read_unit(term[1], step, extra), Text):
        return None
    other, second = read_quantity(rest[term.end() :], step, lang, extra)
    if not second or not _can_add(first, second):
        return None
    return Number(number.value * first.unit.factor / second.unit.factor + other.value), second


def _sum_of_parts(number: Number, rest: str, step: Unit, lang: str, extra: Extra) -> Quantity | None:
    """The total in the last and smallest unit. Each part must be less than one of the unit before it."""
    part = _NEXT_PART.match(rest)
    if not part or isinstance(larger := read_unit(part[1], step, extra), Text):
        return None
    rest = rest[part.end() :]
    if larger.unit.factor == _HOUR:
        rest = _SHORT_MINUTE.sub("min", rest)
    try:
        small, smaller = read_quantity(rest, step, lang, extra)
    except UnreadableError:
        return None
    if not smaller or not _can_add(larger, smaller):
        return None
    ratio = larger.unit.factor / smaller.unit.factor
    if ratio < 1.5 or not 0 <= small.value < ratio or not number.value.is_integer():
        return None
    total = math.copysign(abs(number.value) * ratio + small.value, number.value)
    if not math.isfinite(total):
        raise UnreadableError(causes.TOO_LARGE)
    if small.is_arithmetic or not small.last_digit:
        return Number(total), smaller
    digits = math.floor(math.log10(max(abs(total), small.last_digit)) - math.log10(small.last_digit) + 1e-9) + 1
    return Number(total, small.last_digit, digits), smaller


def _can_add(first: TypedUnit, second: TypedUnit) -> bool:
    is_alike = (first.fits, first.unit.dimension) == (second.fits, second.unit.dimension)
    return is_alike and not (first.unit.offset or second.unit.offset)
