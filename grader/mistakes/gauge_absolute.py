"""Gauge pressure where absolute belongs, or the other way."""

import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, plus
from grader.reading.kinds import PRESSURE
from problems.text import Text
from problems.units import Kind, Unit

_SLIP = Slip(
    "gauge-absolute",
    Text(
        "gauge and absolute pressure were mixed up in {what}",
        "в величине {what} перепутаны избыточное и абсолютное давление",
    ),
    Text(
        "Absolute pressure is gauge pressure plus that of the atmosphere.",
        "Абсолютное давление равно избыточному плюс атмосферное.",
    ),
)

# The standard atmosphere, a bar and the technical atmosphere.
_SHIFTS = [plus(sign * atmosphere) for atmosphere in (101_325, 100_000, 98_066.5) for sign in (-1, 1)]
_STATED = (Kind.GAUGE, Kind.ABSOLUTE)
_PRESSURE_WORDS = re.compile(r"pressure|давлени", re.IGNORECASE)


def slips(site: Site) -> Iterator[Slip]:
    step = site.step
    if _is_pressure(step.unit, step.name, step.label):
        yield from site.of_result(_SLIP, _SHIFTS)
    pressures = [operand for operand in site.operands if _is_pressure(operand.unit, operand.name, operand.label)]
    for operand in pressures:
        yield from site.of_operand(_SLIP, operand, _SHIFTS)
    yield from site.of_all(_SLIP, pressures, _SHIFTS)


def _is_pressure(unit: Unit, name: str, label: Text) -> bool:
    """A stress has the same dimension, but no atmosphere to forget."""
    is_called_so = name[0] in "pP" or bool(_PRESSURE_WORDS.search(label.en + label.ru))
    return unit.dimension == PRESSURE and (unit.kind in _STATED or is_called_so)
