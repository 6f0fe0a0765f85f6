"""A radius taken for a diameter, or the other way."""

import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways
from problems.text import Text
from problems.units import PLAIN, Unit

_SLIP = Slip(
    "radius-diameter",
    Text("a radius and a diameter were mixed up in {what}", "в величине {what} перепутаны радиус и диаметр"),
    Text("The diameter is twice the radius.", "Диаметр вдвое больше радиуса."),
)

_LENGTH = (1.0, *PLAIN[1:])
_WORDS = re.compile(r"diameter|radius|\bbore\b|диаметр|радиус", re.IGNORECASE)
_NAMES = re.compile(r"[dDrR](_\w+|\d*)")


def slips(site: Site) -> Iterator[Slip]:
    step = site.step
    across = [operand for operand in site.operands if _is_across(operand.unit, operand.name, operand.label)]
    for operand in across:
        yield from site.of_operand(_SLIP, operand, both_ways(2))
    yield from site.of_all(_SLIP, across, both_ways(2))
    if _is_across(step.unit, step.name, step.label):
        yield from site.of_result(_SLIP, both_ways(2))


def _is_across(unit: Unit, name: str, label: Text) -> bool:
    return unit.dimension == _LENGTH and bool(_WORDS.search(label.en + label.ru) or _NAMES.fullmatch(name))
