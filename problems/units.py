"""Declared units: their size in SI, their dimension and the kind of quantity they imply.

pint is the authority. Its answers for the usual names are cached in a file; it is imported only for any other.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from problems.errors import FormatError
from problems.unit_cache import Definition, cached_definition, definitions

if TYPE_CHECKING:
    import pint

BASE_DIMENSIONS = ("[length]", "[mass]", "[time]", "[temperature]", "[substance]", "[current]", "[luminosity]")
Dimension = tuple[float, ...]
PLAIN: Dimension = (0.0,) * len(BASE_DIMENSIONS)
LENGTH: Dimension = (1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
TEMPERATURE: Dimension = (0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0)
PRESSURE: Dimension = (-1.0, 1.0, -2.0, 0.0, 0.0, 0.0, 0.0)
POWER: Dimension = (2.0, 1.0, -3.0, 0.0, 0.0, 0.0, 0.0)
FREQUENCY: Dimension = (0.0, 0.0, -1.0, 0.0, 0.0, 0.0, 0.0)

_MAX_LENGTH = 80
_EXPONENT = re.compile(r"(?:\*\*|\^) *-?\d(?:\.\d+)?(?![\d.]| *(?:\*\*|\^))")
_NAMES_AND_SIGNS = re.compile(r"(?:1(?= */)|[^\W\d]\w*+|[%° */()])*+")
_POWER_OF_UNIT = re.compile(r"(?<!\w)\d+ *(?:\*\*|\^)")
# pint's plain calorie is thermochemical; engineering manuals use the international one.
_CALORIE = re.compile(r"\b([kMG]?)cal\b")
# pint counts these in radians, and a rotation speed counts turns.
_IN_TURNS = {"rpm": "1/min", "revolutions_per_minute": "1/min", "rps": "1/s", "revolutions_per_second": "1/s"}
# pint lacks these, or takes them for something else: its `cfm` is a centifermi.
_IN_PINT = {
    "lbm": "lb",
    "psia": "psi",
    "psig": "psi",
    "cfs": "(ft**3/s)",
    "cfm": "(ft**3/min)",
    "gpm": "(gallon/min)",
}
_NAME = re.compile(r"\w+")
_VAR = re.compile(r"\b(k|kilo|M|mega)?(?:var|VAr|VAR)\b")
_VAR_PREFIXES = {"kilo": "k", "mega": "M"}
# pint turns a level into the ratio that it stands for. Here it stays a number, which formulas add and subtract.
_LEVEL = re.compile(r"\b(?:dB[mWu]?|decibel(?:milliwatt|microwatt|watt)?|Np|neper|octave|decade)\b")


class Kind(StrEnum):
    """What a dimension leaves open."""

    ORDINARY = "ordinary"
    TEMPERATURE = "temperature"
    DIFFERENCE = "difference"
    ROTATION = "rotation"
    ANGULAR_SPEED = "angular-speed"
    ANGLE = "angle"
    PERCENT = "percent"
    TORQUE = "torque"
    GAUGE = "gauge"
    ABSOLUTE = "absolute"
    COUNT = "count"
    SIZE = "size"
    HEAD = "head"
    WATER_HEAD = "water-head"
    REACTIVE = "reactive"


_ORIGINS = {"psia": Kind.ABSOLUTE, "psig": Kind.GAUGE}
EXACT_KINDS = (Kind.COUNT, Kind.SIZE)
# Lengths that are the height of a column: of the liquid that the problem is about, or of water.
HEADS = (Kind.HEAD, Kind.WATER_HEAD)


@dataclass(frozen=True, slots=True)
class Leeway:
    """Other ways in which a file lets one quantity be typed.

    The same number may be typed in each unit of `also_in`: a year's total of 5 m³ as 5 m³/year. `is_stated` says that
    the label names the unit, so a bare number is in it.
    """

    also_in: tuple["Unit", ...]
    is_stated: bool


@dataclass(frozen=True, slots=True)
class Unit:
    """`text` is in pint's spelling, and empty for a plain number."""

    text: str
    factor: float
    offset: float
    dimension: Dimension
    kind: Kind = Kind.ORDINARY
    leeway: Leeway | None = None

    def to_si(self, number: float) -> float:
        return number * self.factor + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.factor

    def of_kind(self, kind: Kind) -> "Unit":
        if kind is Kind.DIFFERENCE and self.dimension == TEMPERATURE:
            return parse_unit("delta_degF" if "F" in self.text else "delta_degC")
        if kind in HEADS and self.dimension != LENGTH:
            raise FormatError("a head needs a unit of length, such as m", "для напора нужна единица длины, например m")
        return replace(self, kind=kind)

    def with_leeway(self, also_in: Sequence[str], *, is_stated: bool) -> "Unit":
        others = tuple(_MULTIPLES.get(text) or parse_unit(text) for text in also_in)
        if others and any(unit.offset for unit in (self, *others)):
            raise FormatError("does not apply to a temperature", "не применяется к температуре")
        return replace(self, leeway=Leeway(others, is_stated)) if others or is_stated else self

    def without_head(self) -> "Unit":
        """A head, like a unit with leeway, differs from the plain unit only in how it may be typed."""
        return replace(self, kind=Kind.ORDINARY if self.kind in HEADS else self.kind, leeway=None)


NO_UNIT = Unit("", 1.0, 0.0, PLAIN)
# For money that is counted in thousands or millions.
_MULTIPLES = {name: Unit("", size, 0.0, PLAIN) for name, size in (("thousand", 1e3), ("million", 1e6))}


@cache
def registry() -> "pint.UnitRegistry[float]":
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """A unit as an author or a script declares it, such as `W/(m**2*K)`. Not for students' text."""
    text = text.strip()
    if text in ("", "1", "dimensionless"):
        return NO_UNIT
    unknown = FormatError(f"“{text[:_MAX_LENGTH]}” is not a known unit", f"неизвестная единица «{text[:_MAX_LENGTH]}»")
    # pint evaluates arithmetic in unit text, so only names and one-digit powers may reach it.
    if (
        len(text) > _MAX_LENGTH
        or _POWER_OF_UNIT.search(text)
        or not _NAMES_AND_SIGNS.fullmatch(_EXPONENT.sub(" ", text))
    ):
        raise unknown
    spelt = _in_pints_names(text)
    linear = _LEVEL.sub("count", spelt)
    unit = cached_definition(linear) or ask_pint(linear)
    if unit is None or not 0 < unit.factor < math.inf:
        raise unknown
    kind = Kind.REACTIVE if _VAR.search(text) else _ORIGINS.get(text) or implied_kind(spelt, unit)
    return Unit(spelt, unit.factor, unit.offset, unit.dimension, kind)


def _in_pints_names(text: str) -> str:
    """Scripts read our values with pint, so a unit is kept in names that pint has: `kvar` as `kVA`."""
    if text in _IN_PINT:
        return _IN_PINT[text].strip("()")
    text = _NAME.sub(lambda name: _IN_PINT.get(name[0], name[0]), _IN_TURNS.get(text, text))
    text = _VAR.sub(lambda var: _VAR_PREFIXES.get(var[1], var[1] or "") + "VA", text)
    return _CALORIE.sub(r"\1cal_it", text)


def ask_pint(text: str) -> Definition | None:
    try:
        unit = registry().parse_units(text)
        zero, one = (registry().Quantity(number, unit).to_base_units().magnitude for number in (0.0, 1.0))
    except Exception:  # pint's parser raises many unrelated types
        return None
    powers = dict(unit.dimensionality)
    if not set(powers) <= set(BASE_DIMENSIONS):
        return None
    dimension = tuple(float(powers.get(base, 0)) for base in BASE_DIMENSIONS)  # type: ignore[arg-type]
    return Definition(str(unit), round(one - zero, 12) if zero else float(one), float(zero), dimension)


def full_name_of(name: str) -> str:
    """The name itself, if pint does not know it alone."""
    if name in definitions():
        return definitions()[name].full_name
    return registry().get_name(name) if name in registry() else name


def implied_kind(text: str, unit: Definition) -> Kind:
    full_name, dimension = unit.full_name, unit.dimension
    is_angle = any(name in full_name for name in ("radian", "degree", "arcminute"))
    if dimension == TEMPERATURE:
        return Kind.DIFFERENCE if "delta" in full_name else Kind.TEMPERATURE
    if dimension == FREQUENCY:
        return Kind.ANGULAR_SPEED if is_angle else Kind.ROTATION
    if dimension == PLAIN and is_angle:
        return Kind.ANGLE
    if full_name == "percent":
        return Kind.PERCENT
    if re.fullmatch(r"(k?N|kgf) *\* *m", text):
        return Kind.TORQUE
    return Kind.ORDINARY
