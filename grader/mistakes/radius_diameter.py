"""A radius taken for a diameter, or the other way."""

import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways, named
from problems.formulas.nodes import Compute, Name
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
    if len(names := [operand.name for operand in across if isinstance(operand.node, Name)]) > 1:
        for factor in (2, 0.5):
            yield _SLIP.made(_all_scaled(step.formula.compute, names, factor), named(step))
    if _is_across(step.unit, step.name, step.label):
        yield from site.of_result(_SLIP, both_ways(2))


def _is_across(unit: Unit, name: str, label: Text) -> bool:
    return unit.dimension == _LENGTH and bool(_WORDS.search(label.en + label.ru) or _NAMES.fullmatch(name))


def _all_scaled(compute: Compute, names: list[str], factor: float) -> Compute:
    return lambda values: compute({**values, **{name: values[name] * factor for name in names}})
