"""Hours, minutes and seconds mixed up: a factor of 60 or 3600."""

import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways, times
from problems.text import Text

_SLIP = Slip(
    "time-unit",
    Text("hours, minutes and seconds were mixed up in {what}", "в величине {what} перепутаны часы, минуты и секунды"),
    Text("A minute is 60 s, and an hour is 3600 s.", "В минуте 60 с, в часе 3600 с."),
)

_TIME = 2  # its place in a dimension
_HOURS_OR_MINUTES = re.compile(r"\b(h|hr|hour|min|minute|rpm)\b")


def slips(site: Site) -> Iterator[Slip]:
    rates = [operand for operand in site.operands if _HOURS_OR_MINUTES.search(operand.unit.text)]
    for operand in rates:
        yield from site.of_operand(_SLIP, operand, both_ways(3600, 60))
    if any(unit.dimension[_TIME] for unit in site.units):
        yield from site.of_result(_SLIP, both_ways(3600, 60))
    yield from site.of_all(_SLIP, rates, [times(3600), times(60)])
