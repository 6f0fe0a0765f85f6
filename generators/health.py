"""What an author should know about a problem's random variants before setting it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from generators.clearance import close_calls
from generators.variants import draw_group, supply_of
from problems.errors import SolveError
from problems.model import Problem, Step
from problems.text import Text

SAMPLE, GROUP = 200, 30


@dataclass(frozen=True, slots=True)
class Spread:
    """A numeric result over the sample, in its declared unit."""

    low: float
    median: float
    high: float


@dataclass(frozen=True, slots=True)
class Health:
    """Of `draws`, `solved` gave a variant; `failures` counts the causes of the rest, the commonest first.

    `spreads` and `outcomes` (how often each option is the answer) leave out a result that never applied.
    `distinct` is how many of a group of `GROUP` get distinct variants.
    """

    draws: int
    solved: int
    failures: Sequence[tuple[Text, int]]
    near_threshold: int
    spreads: Mapping[str, Spread]
    outcomes: Mapping[str, Mapping[str, int]]
    distinct: int


def check_health(problem: Problem, seed: int | str = 0) -> Health:
    """A problem that gives no variant at all is reported, not refused."""
    supply = supply_of(problem, SAMPLE, seed)
    sample = [candidate.solved[problem.id] for candidate in supply.take(SAMPLE)]
    seen = {
        problem.steps[name]: values
        for name in problem.results
        if (values := [solved[name] for solved in sample if solved[name] is not None])
    }
    return Health(
        draws=supply.found + supply.failures.total(),
        solved=supply.found,
        failures=supply.failures.most_common(),
        near_threshold=sum(close_calls(problem, solved) > 0 for solved in sample),
        spreads={step.name: _spread(step, values) for step, values in seen.items() if not step.options},
        outcomes={step.name: _outcomes(step, values) for step, values in seen.items() if step.options},
        distinct=_distinct(problem, seed) if sample else 0,
    )


def _spread(step: Step, values: Sequence[Any]) -> Spread:
    return Spread(*(step.unit.from_si(figure) for figure in (min(values), median(values), max(values))))


def _outcomes(step: Step, values: Sequence[Any]) -> dict[str, int]:
    counts = Counter(values)
    return {option: counts[option] for option in step.options}


def _distinct(problem: Problem, seed: int | str) -> int:
    try:
        return draw_group(problem, GROUP, seed).distinct
    except SolveError:  # variants are so rare that this second search met none
        return 0
