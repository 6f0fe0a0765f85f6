"""π left out, or put in once too often."""

import math
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways, times
from problems.text import Text
from problems.units import Kind

_SLIP = Slip(
    "pi",
    Text(
        "π is missing from {step}, or is there once too often",
        "при расчёте величины {step} потеряно или лишний раз учтено число π",
    ),
    Text("Compare your working with the formula.", "Сверьте свой расчёт с формулой."),
)
_TURN = Slip(
    "pi",
    Text("revolutions and radians were mixed up in {what}", "в величине {what} перепутаны обороты и радианы"),
    Text("One revolution is 2π radians.", "Один оборот — это 2π радиан."),
)

_TURNING = (Kind.ROTATION, Kind.ANGULAR_SPEED)


def slips(site: Site) -> Iterator[Slip]:
    for operand in site.operands:
        if operand.name == "π":
            yield from site.of_operand(_SLIP, operand, [times(1 / math.pi)])
            yield from site.of_each_use(_SLIP, operand, 1 / math.pi)
        elif operand.unit.kind in _TURNING:
            yield from site.of_operand(_TURN, operand, both_ways(math.tau))
    if site.step.unit.kind in _TURNING:
        yield from site.of_result(_TURN, both_ways(math.tau))
    if site.step.unit.kind is not Kind.TEMPERATURE:
        yield from site.of_result(_SLIP, both_ways(math.pi))
