"""Kilocalories taken for joules, or kilocalories an hour for watts."""

import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways
from problems.text import Text

_SLIP = Slip(
    "kcal-watt",
    Text(
        "kilocalories were mixed up with joules or watts in {what}",
        "в величине {what} килокалории перепутаны с джоулями или ваттами",
    ),
    Text("1 kcal is 4.1868 kJ, and 1 kcal/h is 1.163 W.", "1 ккал = 4,1868 кДж, а 1 ккал/ч = 1,163 Вт."),
)

_FACTORS = (1.163, 4.1868, 4186.8, 1000 / 1.163)
_HEAT = re.compile(r"cal|[JW]\b|watt|joule")


def slips(site: Site) -> Iterator[Slip]:
    if _HEAT.search(site.step.unit.text):
        yield from site.of_result(_SLIP, both_ways(*_FACTORS))
    for operand in site.operands:
        if "cal" in operand.unit.text:
            yield from site.of_operand(_SLIP, operand, both_ways(*_FACTORS[:3]))
