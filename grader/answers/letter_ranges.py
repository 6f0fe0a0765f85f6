"""Where the letters of a problem's formula can really lie. For an angle of 25° to 40°, |sin α| is sin α."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from random import Random
from typing import Any

import numpy as np

from grader.answers.formula.precise import Point
from problems.errors import SolveError
from problems.formulas.formula import Formula
from problems.formulas.nodes import FAILURES, Values
from problems.model import Given, OneOf, Problem, Range
from problems.solver import solve
from problems.step_formulas import Letter
from problems.units import Kind
from problems.values.arrays import Array

_VARIANTS, _MOST_TRIES = 24, 72
_LARGEST_SHIFT = 0.02


def real_points(problem: Problem, letters: Mapping[str, Letter], values: Values) -> Iterator[Point]:
    """The letters' numbers in the student's variant and in others, lazily. A variable has none, and is left out.

    Each is shifted a little, so that no formula passes by a fixed given's value, or by a tie between two letters.
    """
    if not values.keys() >= problem.givens.keys():
        return
    undrawn = tuple((name, values[name]) for name, given in problem.givens.items() if given.draw is None)
    own, *others = (_numbers(letters, each) for each in (values, *_variants(problem, undrawn)))
    points, random = [own, *(point for point in others if point.keys() == own.keys())], Random(0)
    middles = {name: _middle([point[name] for point in points]) for name in own}
    for point in points:
        yield {name: x + (middles[name] - x) * random.uniform(0, _LARGEST_SHIFT) for name, x in point.items()}


def _middle(numbers: list[float]) -> float:
    """A shift towards it stays inside the range. A fixed number is made smaller, so 90° stays in its quarter."""
    low, high = min(numbers), max(numbers)
    return (low / 2 or 1.0) if math.isclose(low, high) else (low + high) / 2


def _numbers(letters: Mapping[str, Letter], values: Values) -> Point:
    numbers = {}
    for name, letter in letters.items():
        with suppress(*FAILURES):  # a step that this variant does not have
            if letter.source:
                numbers[name] = float(letter.source.compile()(values))
    return numbers


@lru_cache(maxsize=128)
def _variants(problem: Problem, undrawn: tuple[tuple[str, Any], ...]) -> list[Values]:
    """Unlike those dealt to students, these favour the ends of each range."""
    tried = (_variant(problem, dict(undrawn), Random(seed)) for seed in range(_MOST_TRIES))
    return list(islice(filter(None, tried), _VARIANTS))


def _variant(problem: Problem, values: dict[str, Any], random: Random) -> Values | None:
    try:
        for given in problem.drawn:
            values[given.name] = _drawn(given, values, random)
            if given.where and not given.where.holds(values):
                return None
        values |= solve(problem, {name: values[name] for name in problem.givens})
    except (SolveError, KeyError, *FAILURES):
        return None
    return values if all(condition.formula.holds(values) for condition in problem.keep) else None


def _drawn(given: Given, values: Values, random: Random) -> Any:
    match given.draw:
        case OneOf(values=listed):
            return random.choice(listed)
        case Formula() as formula:
            return formula.compute(values)
        case Range(low=low_end, high=high_end):
            low, high = low_end.compute(values), high_end.compute(values)

            def number(share: float) -> float:
                drawn: float = random.choice((low, high, low + share * (high - low)))
                return float(round(drawn)) if given.unit.kind is Kind.COUNT else drawn

            if size := given.value_kind.shape.size:
                return Array.of(np.random.default_rng(random.getrandbits(32)).random(size).tolist()).map(number)
            return number(random.random())
    return values[given.name]
