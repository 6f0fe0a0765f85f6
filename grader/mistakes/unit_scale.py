"""A power of ten from a prefix: millimetres put in as metres, or watts written as kilowatts."""

import math
from collections.abc import Iterator

from grader.mistakes.slip import Change, Site, Slip, both_ways, times
from problems.formulas.nodes import Name
from problems.text import Text
from problems.units import PLAIN, TEMPERATURE, Kind, Unit

_OPERAND = Slip(
    "unit-scale",
    Text("{what} was put in without converting its unit", "величина {what} подставлена без перевода единиц"),
    Text("Bring all values to matching units first.", "Сначала приведите все величины к согласованным единицам."),
)
_SEVERAL = Slip(
    "unit-scale",
    Text(
        "values were put into {what} without converting their units",
        "при расчёте величины {what} значения подставлены без перевода единиц",
    ),
    _OPERAND.advice,
)
_RESULT = Slip(
    "unit-scale",
    Text("{what} is off by a power of ten", "в значении величины {what} ошибка на степень десяти"),
    Text(
        "Check the prefixes of the units, such as kilo and milli.", "Проверьте приставки единиц: кило, милли и другие."
    ),
)

_POWERS = (3, 6, 1, 2, 4, 9, 5, 12)


def slips(site: Site) -> Iterator[Slip]:
    for operand in site.operands:
        if power := _prefix_power(operand.unit):
            yield from site.of_operand(_OPERAND, operand, [times(10.0**-power)])
    yield from of_result(site)
    for power in sorted({_prefix_power(operand.unit) for operand in site.operands} - {0}):
        alike = [operand for operand in site.operands if _prefix_power(operand.unit) == power]
        yield from site.of_all(_SEVERAL, alike, [times(10.0**-power)])


def of_plain_units(site: Site) -> Iterator[Slip]:
    """A prefix that the student brought in. Less likely, and a term a thousand times too small looks left out."""
    for operand in site.operands:
        if operand.unit.dimension not in (PLAIN, TEMPERATURE) and isinstance(operand.node, Name):
            yield from site.of_operand(_RESULT, operand, both_ways(1000))


def of_result(site: Site) -> Iterator[Slip]:
    unit = site.step.unit
    if unit.kind is not Kind.COUNT:
        factors = [10.0**signed for power in _POWERS for signed in (power, -power)]
        yield from site.of_result(_RESULT, [_scaled(unit, factor) for factor in factors])


def _scaled(unit: Unit, factor: float) -> Change:
    return lambda value: (value - unit.offset) * factor + unit.offset


def _prefix_power(unit: Unit) -> int:
    power = math.log10(unit.factor)
    return round(power) if math.isclose(power, round(power)) and unit.kind is not Kind.PERCENT else 0
