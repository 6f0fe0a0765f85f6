"""The slip behind a wrong formula: the one that turns the right formula into it."""

import math
from collections.abc import Sequence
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
from problems.values.formulas import Symbolic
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


def slips_in_formula(problem: Problem, step: Step, right: Node, typed: Node, symbols: Symbols) -> list[Slip]:
    """The likeliest first."""
    site = Site(problem, replace(step, formula=Formula.of(right), value_kind=NUMBER))
    up_to, compute = step.value_kind.up_to if isinstance(step.value_kind, Symbolic) else "", typed.compile()
    points = [point for point in islice(candidates(symbols), _POINTS) if not math.isnan(rough_value(compute, point))]
    if len(points) < _FEWEST_POINTS:
        return []
    wanted = _figures(compute, points, up_to)

    def gives_it(slip: Slip) -> bool:
        pairs = zip(_figures(slip.compute, points, up_to), wanted, strict=True)
        return all(math.isclose(*pair, rel_tol=_CLOSENESS) for pair in pairs)

    return [slip for rule in _RULES for slip in rule.slips(site) if gives_it(slip)]


def _figures(compute: Compute, points: Sequence[Values], up_to: str) -> list[float]:
    """Its values, with a free constant or factor taken out."""
    values = [rough_value(compute, dict(point)) for point in points]
    if not up_to:
        return values
    return [value - values[0] if up_to == "constant" else value / (values[0] or math.nan) for value in values]
