"""Degrees Fahrenheit where degrees Rankine belong, or the other way."""

import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, plus
from problems.text import Text
from problems.units import TEMPERATURE, Kind

_SLIP = Slip(
    "fahrenheit-rankine",
    Text(
        "degrees Fahrenheit and Rankine were mixed up in {what}",
        "в величине {what} перепутаны градусы Фаренгейта и Ранкина",
    ),
    Text(
        "A temperature in °R is 459.67 higher, but a difference is the same in both.",
        "Температура в °R больше на 459,67, а разность температур в обеих шкалах одна.",
    ),
)
_SHIFTS = [plus(sign * degrees * 5 / 9) for degrees in (459.67, 460) for sign in (-1, 1)]
_SCALES = re.compile(r"deg[FR]|°[FR]|fahrenheit|rankine", re.IGNORECASE)


def slips(site: Site) -> Iterator[Slip]:
    if not any(_SCALES.search(unit.text) for unit in site.units):
        return
    if site.step.unit.dimension == TEMPERATURE:
        yield from site.of_result(_SLIP, _SHIFTS)
    temperatures = [operand for operand in site.operands if operand.unit.kind is Kind.TEMPERATURE]
    for operand in temperatures:
        yield from site.of_operand(_SLIP, operand, _SHIFTS)
    yield from site.of_all(_SLIP, temperatures, _SHIFTS)
