"""The wrong measure of an alternating voltage or current: peak for r.m.s., or line for phase."""

import math
import re
from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip, both_ways
from problems.model import Problem
from problems.text import Text
from problems.units import parse_unit

_PEAK = Slip(
    "peak-rms",
    Text(
        "peak and r.m.s. values were mixed up in {what}",
        "в величине {what} перепутаны амплитудное и действующее значения",
    ),
    Text(
        "The peak of a sine wave is √2 times its r.m.s. value.",
        "Амплитуда синусоиды в √2 раз больше действующего значения.",
    ),
)
_LINE = Slip(
    "line-phase",
    Text("line and phase values were mixed up in {what}", "в величине {what} перепутаны линейное и фазное значения"),
    Text(
        "The line value is √3 times the phase value for voltages in a star, and for currents in a delta.",
        "Линейное значение в √3 раз больше фазного: в звезде — для напряжений, в треугольнике — для токов.",
    ),
)
_MEASURED = {parse_unit(text).dimension for text in ("V", "A")}
# A circuit of direct current has neither slip, and one of a single phase has only the first.
_THREE_PHASE = r"(three|3)[- ]phase|line[- ](voltage|current|to)|тр[её]хфазн|линейн\w+ (напряжен|ток)"
_ALTERNATING = rf"{_THREE_PHASE}|\br\.?m\.?s\b|peak|amplitude|sinusoid|alternating|амплитуд|действующ|синусоид|переменн"


def peak_for_rms(site: Site) -> Iterator[Slip]:
    return _by_factor(site, _PEAK, math.sqrt(2), _ALTERNATING)


def line_for_phase(site: Site) -> Iterator[Slip]:
    return _by_factor(site, _LINE, math.sqrt(3), _THREE_PHASE)


def _by_factor(site: Site, slip: Slip, factor: float, subject: str) -> Iterator[Slip]:
    operands = [operand for operand in site.operands if operand.unit.dimension in _MEASURED]
    is_measured = site.step.unit.dimension in _MEASURED
    if not (operands or is_measured) or not _speaks_of(site.problem, subject):
        return
    if is_measured:
        yield from site.of_result(slip, both_ways(factor))
    for operand in operands:
        yield from site.of_operand(slip, operand, both_ways(factor))
    yield from site.of_all(slip, operands, both_ways(factor))


def _speaks_of(problem: Problem, subject: str) -> bool:
    labels = (quantity.label for quantity in (*problem.givens.values(), *problem.steps.values()))
    texts = (problem.title, problem.topic, problem.statement, *labels)
    return any(re.search(subject, f"{text.en} {text.ru}", re.IGNORECASE) for text in texts)
