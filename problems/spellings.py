"""Units as people write them: one table of spellings, and the label of a declared unit."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from problems.errors import FormatError, at
from problems.fields import parse_toml
from problems.numbers import superscript
from problems.text import Text
from problems.units import Kind, Unit, full_name_of, parse_unit

_DECLARED_TOKEN = re.compile(r"(?:\*\*|\^) *(?P<power>-?[\d.]+)|(?P<name>%|°\w*|[^\W\d]\w*)|(?P<sign>[/()1])")
_COURSE_SPELLING = re.compile(r"(?=.*[^\W\d_])(?:[^\W\d_]|[ .°-]){1,40}")


class Role(StrEnum):
    """What a spelling means beyond its size and dimension."""

    NONE = ""
    ANGLE = "angle"
    TURN = "turn"
    SHARE = "share"
    COUNT = "count"
    MULTIPLE = "multiple"
    LEVEL = "level"
    COLUMN = "column"
    GAUGE = "gauge"
    ABSOLUTE = "absolute"
    VACUUM = "vacuum"


@dataclass(frozen=True, slots=True)
class Spelling:
    """One unit, `times` the pint unit `unit`. The head of spellings.toml explains the fields."""

    name: str
    unit: str
    label: Text
    symbols: tuple[str, ...]
    words: tuple[str, ...] = ()
    role: Role = Role.NONE
    times: float = 1.0
    prefix: str = ""
    mega: bool = False
    exact: tuple[str, ...] = ()


Extra = tuple[Spelling, ...]
NO_EXTRA: Extra = ()


@cache
def table() -> tuple[Spelling, ...]:
    """Every built-in unit, then each with its prefixes."""
    data = parse_toml(files("problems").joinpath("spellings.toml").read_text("utf-8"))
    prefixes = {row["en"]: (name, row) for name, row in data["prefix"].items()}
    plain = [(_spelling(name, row), row.get("prefixes", "").split()) for name, row in data["unit"].items()]
    prefixed = [_prefixed(spelling, *prefixes[symbol]) for spelling, symbols in plain for symbol in symbols]
    return (*(spelling for spelling, _ in plain), *prefixed)


def read_extra(rows: object) -> Extra:
    """A course's `[units]`: each key is a declared unit, with any of `en`, `ru`, `also` and `words`."""
    if not isinstance(rows, Mapping):
        raise FormatError("must be a table of units", "должно быть таблицей единиц")
    return tuple(_course_spelling(name, row) for name, row in rows.items())


@lru_cache(maxsize=4096)
def unit_label(unit: Unit, lang: str, extra: Extra = NO_EXTRA) -> str:
    """`ккал/(м²·ч·К)`, `°C` or `об/мин`, in the author's order; empty for a plain number."""
    for spelling in extra:
        if spelling.unit == unit.text and spelling.label:
            return spelling.label[lang]
    factors = [(spelling_of(name, extra), power) for name, power in declared_factors(unit.text)]
    if unit.kind is Kind.ROTATION and [(spelling.name, power) for spelling, power in factors] == [("minute", -1)]:
        return _by_name()["rpm"].label[lang]
    if unit.text == "psi" and unit.kind in (Kind.ABSOLUTE, Kind.GAUGE):
        return "psia" if unit.kind is Kind.ABSOLUTE else "psig"
    if unit.kind is Kind.REACTIVE:
        factors = [(_by_name().get(row.name.replace("volt_ampere", "var"), row), power) for row, power in factors]
    return compose(factors, lang)


def spelling_of(name: str, extra: Extra = NO_EXTRA) -> Spelling:
    """The spelling of one pint name. A unit that no table has keeps the name that the author gave it."""
    for spelling in extra:
        if spelling.unit == name and spelling.label:
            return spelling
    full_name = full_name_of(name.replace("%", "percent").replace("°", "deg")).removeprefix("delta_")
    return _by_name().get(full_name) or Spelling(name, name, Text(name), (name,))


def spelling_named(name: str) -> Spelling:
    """By its key in spellings.toml."""
    return _by_name()[name]


def compose(factors: Iterable[tuple[Spelling, float]], lang: str) -> str:
    """Units with their powers as one label, with at most one slash."""
    above: list[str] = []
    below: list[str] = []
    for spelling, power in factors:
        side, label = (above if power > 0 else below), _raised(spelling.label[lang], abs(power), lang)
        if side and (spelling.role is Role.COLUMN or side[-1] in _multiples()):
            side[-1] += " " + label
        else:
            side.append(f"({label})" if "/" in label and power < 0 else label)
    if not below:
        return "·".join(above)
    denominator = "·".join(below)
    return f"{'·'.join(above) or '1'}/{f'({denominator})' if '·' in denominator else denominator}"


def declared_factors(text: str) -> list[tuple[str, float]]:
    """The names in a declared unit with their powers, in the author's order. pint would sort and cancel them."""
    return _group(_DECLARED_TOKEN.finditer(text))


def _group(tokens: Iterator[re.Match[str]]) -> list[tuple[str, float]]:
    factors: list[tuple[str, float]] = []
    last, sign = 0, 1.0
    for token in tokens:
        if token["power"]:
            factors[last:] = [(name, power * float(token["power"])) for name, power in factors[last:]]
        elif token[0] == ")":
            break
        elif token[0] == "/":
            sign = -1.0
        else:
            inner = _group(tokens) if token[0] == "(" else [(token[0], 1.0)] if token["name"] else []
            last = len(factors)
            factors += [(name, power * sign) for name, power in inner]
            sign = 1.0
    return factors


def _raised(label: str, power: float, lang: str) -> str:
    if power == 1:
        return label
    base = f"({label})" if re.search("[/·²³]", label) else label
    if power == int(power):
        return base + superscript(int(power))
    return f"{base}^" + f"{power:g}".replace(".", "," if lang == "ru" else ".")


@cache
def _by_name() -> dict[str, Spelling]:
    return {spelling.name: spelling for spelling in table()}


@cache
def _multiples() -> frozenset[str]:
    return frozenset(symbol for row in table() if row.role is Role.MULTIPLE for symbol in row.symbols)


def _symbols(row: Mapping[str, Any]) -> tuple[str, ...]:
    return tuple(symbol for symbol in (row.get("en"), row.get("ru"), *row.get("also", ())) if symbol)


def _spelling(name: str, row: Mapping[str, Any]) -> Spelling:
    label, role = Text(row.get("en", ""), row.get("ru", "")), Role(row.get("role", ""))
    return Spelling(
        name,
        row.get("unit", name),
        label,
        _symbols(row),
        tuple(row.get("words", ())),
        role,
        row.get("times", 1.0),
        mega=row.get("mega", False),
        exact=tuple(row.get("exact", ())),
    )


def _prefixed(base: Spelling, name: str, prefix: Mapping[str, Any]) -> Spelling:
    return replace(
        base,
        name=name + base.name,
        label=Text(prefix["en"] + base.label.en, prefix["ru"] + base.label.ru),
        symbols=tuple(start + symbol for start in _symbols(prefix) for symbol in base.symbols if "." not in symbol[:4]),
        words=tuple(
            start + word for start in prefix["words"] for word in base.words if start.isascii() == word.isascii()
        ),
        times=base.times * 10.0 ** prefix["power"],
        prefix=name,
    )


def _course_spelling(name: str, row: object) -> Spelling:
    with at(name):
        unit = parse_unit(name)
        if not (isinstance(row, Mapping) and row and all(_is_course_field(*field) for field in row.items())):
            raise FormatError(
                "give `en` and `ru` as text, or `also` and `words` as lists, in letters, dots and spaces only",
                "задайте `en` и `ru` текстом либо `also` и `words` списками, только из букв, точек и пробелов",
            )
    roles = {Kind.ANGLE: Role.ANGLE, Kind.ANGULAR_SPEED: Role.ANGLE, Kind.PERCENT: Role.SHARE}
    return replace(_spelling(unit.text, row), role=roles.get(unit.kind, Role.NONE))


def _is_course_field(key: str, value: object) -> bool:
    texts = [value] if key in ("en", "ru") else value if key in ("also", "words") else None
    return isinstance(texts, list) and all(isinstance(text, str) and _COURSE_SPELLING.fullmatch(text) for text in texts)
