"""Multiplying by an efficiency where one divides by it, or the other way."""

import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip
from problems.text import Text
from problems.units import PLAIN

_SLIP = Slip(
    "efficiency",
    Text(
        "multiplying and dividing by {what} were mixed up",
        "перепутаны умножение и деление на величину {what}",
    ),
    Text(
        "What is put in is always more than the useful part.",
        "Затраченная энергия всегда больше полезной.",
    ),
)
EFFICIENCY_WORDS = re.compile(r"efficiency|кпд", re.IGNORECASE)


def slips(site: Site) -> Iterator[Slip]:
    efficiencies = [
        operand
        for operand in site.operands
        if operand.unit.dimension == PLAIN
        and (operand.name.startswith("eta") or EFFICIENCY_WORDS.search(operand.label.en + operand.label.ru))
    ]
    for operand in efficiencies:
        yield from site.of_operand(_SLIP, operand, [_inverse])
    for slip in site.of_all(_SLIP, efficiencies, [_inverse]):
        yield slip.made(slip.compute, Text("the efficiencies", "КПД"))


def _inverse(value: float) -> float:
    return 1 / value
