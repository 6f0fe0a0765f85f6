"""Per cent taken for a fraction, or the other way."""

from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways
from problems.text import Text
from problems.units import Kind

_SLIP = Slip(
    "percent-fraction",
    Text("per cent and a fraction were mixed up in {what}", "в величине {what} перепутаны проценты и доли единицы"),
    Text("1 % is 0.01.", "1 % — это 0,01."),
)


def slips(site: Site) -> Iterator[Slip]:
    for operand in site.operands:
        if operand.unit.kind is Kind.PERCENT:
            yield from site.of_operand(_SLIP, operand, both_ways(100))
    if site.step.unit.kind is Kind.PERCENT or not site.step.unit.text:
        yield from site.of_result(_SLIP, both_ways(100))
