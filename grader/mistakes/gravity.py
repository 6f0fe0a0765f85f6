"""The acceleration of gravity left out, put in once too often, or taken as 10."""

import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways, times
from problems.text import Text

_SLIP = Slip(
    "gravity",
    Text(
        "the acceleration of gravity is missing from {step}, or is there once too often",
        "при расчёте величины {step} потеряно или лишний раз учтено ускорение свободного падения",
    ),
    Text(
        "Check where the formula needs a weight and where a mass.", "Проверьте, где в формуле нужен вес, а где масса."
    ),
)
_TEN = Slip(
    "gravity",
    Text("g was taken as 10 m/s² in {step}", "при расчёте величины {step} принято g = 10 м/с²"),
    Text("Use 9.81 m/s².", "Берите 9,81 м/с²."),
)

_GRAVITY = 9.81
# A kilogram-force for a newton, or a head for a pressure, needs no g in the formula.
_FORCES = re.compile(r"N\b|Pa\b|gf\b|force|\bat\b|H2O")


def slips(site: Site) -> Iterator[Slip]:
    gravities = [operand for operand in site.operands if operand.name == "g"]
    for operand in gravities:
        yield from site.of_operand(_SLIP, operand, both_ways(_GRAVITY))
        yield from site.of_each_use(_SLIP, operand, 1 / _GRAVITY)
        yield from site.of_operand(_TEN, operand, [times(10 / _GRAVITY)])
    if gravities or any(_FORCES.search(unit.text) for unit in site.units):
        yield from site.of_result(_SLIP, both_ways(_GRAVITY))
