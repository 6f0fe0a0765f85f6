"""The slip behind a wrong formula: the one that turns the right formula into it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from grader.answers.formula import Symbols
from grader.answers.formula.sampling import candidates, rough_value
from grader.mistakes import (
    dropped_factor,
    dropped_power,
    dropped_term,
    efficiency,
    inverted,
    log_base,
    pi,
    radius_diameter,
    sign,
    sine_cosine,
)
from grader.mistakes.slip import Site, Slip
from problems.formulas.formula import Formula
from problems.formulas.nodes import Compute, Node, Values
from problems.model import Problem, Step
from problems.values.numbers import NUMBER

# Letters have no prefixes and no rounding, so only slips in the shape of a formula can show.
_RULES = (
    sine_cosine,
    efficiency,
    log_base,
    pi,
    radius_diameter,
    sign,
    inverted,
    dropped_term,
    dropped_power,
    dropped_factor,
)
_POINTS, _FEWEST_POINTS = 10, 3
_CLOSENESS = 1e-6


def slips_in_formula(
    problem: Problem, step: Step, right: Node, typed: Node, symbols: Symbols, up_to: str = ""
) -> Iterator[Slip]:
    """The likeliest first."""
    site = Site(problem, replace(step, formula=Formula.of(right), value_kind=NUMBER))
    compute = typed.compile()
    points = [point for point in islice(candidates(symbols), _POINTS) if not math.isnan(rough_value(compute, point))]
    wanted = _figures(compute, points, up_to)
    for rule in _RULES if len(points) >= _FEWEST_POINTS else ():
        for slip in rule.slips(site):
            pairs = zip(_figures(slip.compute, points, up_to), wanted, strict=True)
            if all(math.isclose(*pair, rel_tol=_CLOSENESS) for pair in pairs):
                yield slip


def _figures(compute: Compute, points: Sequence[Values], up_to: str) -> list[float]:
    """Its values, with a free constant or factor taken out."""
    values = [rough_value(compute, dict(point)) for point in points]
    if not up_to:
        return values
    return [value - values[0] if up_to == "constant" else value / (values[0] or math.nan) for value in values]
