"""Numbers, units and formulas as teachers type them, turned into what a file holds."""

import math
import re
from contextlib import suppress

from app.material.authoring.notation import UNIT_IN_BRACKETS
from grader.reading.lexicon import RUN_TOGETHER
from grader.reading.unit_grammar import Factor, read_factors
from problems.errors import InputError
from problems.spellings import NO_EXTRA, Role, Spelling, unit_label
from problems.text import Text
from problems.typed.causes import UnreadableError
from problems.typed.characters import normalise
from problems.typed.plain import read_plain_number
from problems.units import TEMPERATURE, Unit, parse_unit
from question_bank.formats.units import known_unit

DELTA = "Δ"
_LONGEST_UNIT = 80
_WITH_COMMA = r"(?<![\w.])(\d+,\d+)"
# In a formula, a number with two readings is marked, for it might pass as two arguments of a function.
DOUBT = "?"
_DECIMAL_COMMA = re.compile(rf"{_WITH_COMMA}\??")
_DOUBTED = re.compile(rf"{_WITH_COMMA}(?:\?|$)")
_BRACKETED = re.compile(f"({UNIT_IN_BRACKETS})")
_PLACE = re.compile(r"[\d, ]+")
_RAISED = re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_PLAIN_ROLES = (Role.NONE, Role.ANGLE, Role.TURN, Role.SHARE, Role.COUNT)


def read_number(text: str, lang: str) -> int | float | str:
    """Text that is not a number comes back as it is, so that the draft keeps it and the check names it."""
    try:
        number = read_plain_number(text, lang)
    except InputError:
        return text
    return int(number) if number == int(number) and abs(number) < 1e15 else number


def doubt_in(value: object) -> Text | None:
    """Why a number in this value of a draft was left unread, if it has two readings."""
    if isinstance(value, list):
        return next(filter(None, map(doubt_in, value)), None)
    for number in _DOUBTED.findall(value) if isinstance(value, str) else ():
        try:
            read_plain_number(number, "en")  # Only in English may a comma part thousands.
        except InputError as error:
            return error.cause
    return None


def read_formula(text: str, lang: str) -> str:
    """Decimal commas become points, `;` parts arguments, and units in brackets may be Russian."""
    return "".join(
        _bracketed(part[1:-1]) if place % 2 else _plain_formula(part, lang)
        for place, part in enumerate(_BRACKETED.split(text))
    )


def read_unit(text: str) -> str:
    """The file's spelling of `м3/ч` or `W/mK`. An unknown unit comes back as it is."""
    text = text.strip()
    if len(text) > _LONGEST_UNIT:
        return text
    if text.startswith(DELTA) and (unit := _parsed(read_unit(text[1:]))) and unit.dimension == TEMPERATURE:
        return "delta_degF" if "F" in unit.text else "delta_degC"
    if re.search(r"\*\*|_|deg[CF]", text) and _parsed(text):
        return text
    with suppress(UnreadableError):
        factors = read_factors(normalise(text), NO_EXTRA)
        if (spelt := _spelt(factors)) is not None and _parsed(spelt):
            return spelt
    return known.text if (known := known_unit(text)) else text


def show_unit(text: str, lang: str) -> str:
    """The usual label, if that reads back as the same unit."""
    if (unit := _parsed(text)) is None:
        return text
    label = unit_label(unit, lang)
    return next((shown for shown in (label, DELTA + label) if _is_same(_parsed(read_unit(shown)), unit)), text)


def _bracketed(text: str) -> str:
    """The brackets of `v[1]` and `K[1,2]` hold a place, and not a unit."""
    return f"[{text if _PLACE.fullmatch(text) else read_unit(text)}]"


def _plain_formula(text: str, lang: str) -> str:
    text = _RAISED.sub(lambda power: f"**{power[0].translate(_LOWERED)}", _with_points(text, lang))
    return re.sub(r"π(?=\w)", "π ", text).replace(";", ",").replace("π", "pi")


def _with_points(text: str, lang: str) -> str:
    def point(match: re.Match[str]) -> str:
        is_unread = isinstance(read_number(match[1], lang), str)
        return match[1] + DOUBT if is_unread else match[1].replace(",", ".")

    return _DECIMAL_COMMA.sub(point, text)


def _spelt(factors: list[Factor]) -> str | None:
    above: list[str] = []
    below: list[str] = []
    for factor in factors:
        if not (spellings := _likeliest(factor)):
            return None
        powers = [factor.group_power] * (len(spellings) - 1) + [factor.power * factor.group_power]
        for spelling, power in zip(spellings, powers, strict=True):
            name = _short_name(spelling)
            if name != "1":
                name = f"({name})" if "/" in name and (len(factors) > 1 or power != 1) else name
                (above if power > 0 else below).append(name if abs(power) == 1 else f"{name}**{abs(power):g}")
    denominator = f"({'*'.join(below)})" if len(below) > 1 else "".join(below)
    return f"{'*'.join(above) or '1'}/{denominator}" if below else "*".join(above)


def _likeliest(factor: Factor) -> tuple[Spelling, ...]:
    """Below the line, `град` is a degree of temperature and `mK` is m·K."""
    is_below = factor.power * factor.group_power < 0
    likely = [each for each in factor.meanings if len(each.spellings) == 1 or each.cost <= RUN_TOGETHER]
    likely = [each for each in likely if not (is_below and each.spellings[0].name == "millikelvin")]

    def oddness(spelling: Spelling) -> bool:
        return spelling.role is Role.ANGLE and (is_below or spelling.name != "degree")

    best = min(likely, key=lambda each: (each.cost, sum(map(oddness, each.spellings))), default=None)
    is_plain = best and all(each.role in _PLAIN_ROLES and (each.prefix or each.times == 1) for each in best.spellings)
    return best.spellings if best and is_plain else ()


def _short_name(spelling: Spelling) -> str:
    """`kW` rather than `kilowatt`, wherever the file's reader takes them for the same."""
    full = spelling.name if spelling.prefix else spelling.unit
    short, unit = spelling.label.en.replace("°", "deg"), _parsed(full)
    return short if unit and short.isascii() and short.isalpha() and _is_same(_parsed(short), unit) else full


def _parsed(text: str) -> Unit | None:
    with suppress(InputError):
        return parse_unit(text)
    return None


def _is_same(one: Unit | None, other: Unit) -> bool:
    return (
        one is not None
        and (one.dimension, one.kind, one.offset) == (other.dimension, other.kind, other.offset)
        and math.isclose(one.factor, other.factor)
    )
