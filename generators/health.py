"""What an author should know about a problem's random variants before setting it."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import median
from typing import Any

from generators.clearance import close_calls
from generators.groups import Draw
from generators.telling_apart import Gap, alike_results, authors_slips, slip_gap, swap_gap
from generators.variants import draw_group, supply_of
from problems.errors import SolveError
from problems.formulas.nodes import InUnit, Values
from problems.model import Problem, Step
from problems.solver import solve
from problems.steps.repeat import same_procedure
from problems.text import Text
from problems.values import read_givens

SAMPLE, GROUP = 200, 30


@dataclass(frozen=True, slots=True)
class Spread:
    """A numeric result over the sample, in its declared unit. For a compound one it is that of its size."""

    low: float
    median: float
    high: float


@dataclass(frozen=True, slots=True)
class Passes:
    """How often a wrong method earns full marks.

    On `near` variants of the sample it gives another number that is within the tolerance, and on `same` the very
    answer. `dealt` counts the former in a group of `GROUP`, whose draw prefers variants that tell slips apart.
    """

    near: int
    same: int
    dealt: int


@dataclass(frozen=True, slots=True)
class Health:
    """Of `draws`, `solved` gave a variant; `failures` counts the causes of the rest, the commonest first.

    `spreads` and `outcomes` (how often each option is the answer) leave out a result that never applied.
    `distinct` is how many of a group of `GROUP` get distinct variants.
    `swaps` (by two results' names) and `slips` (by a step's name and a slip's id) hold only those that ever pass.
    `unstated` names the steps whose formula is empirical, and yet is not given to the student.
    """

    draws: int
    solved: int
    failures: Sequence[tuple[Text, int]]
    near_threshold: int
    spreads: Mapping[str, Spread]
    outcomes: Mapping[str, Mapping[str, int]]
    distinct: int
    swaps: Mapping[tuple[str, str], Passes]
    slips: Mapping[tuple[str, str], Passes]
    unstated: Sequence[str]


def check_health(problem: Problem, seed: int | str = 0) -> Health:
    """A problem that gives no variant at all is reported, not refused."""
    supply = supply_of(problem, SAMPLE, seed)
    sample = [candidate.solved[problem.id] for candidate in supply.take(SAMPLE)]
    seen = {
        problem.steps[name]: values
        for name in problem.results
        if (values := [solved[name] for solved in sample if solved[name] is not None])
    }
    group = _group(problem, seed) if sample else Draw([], 0)
    dealt = [solve(problem, read_givens(problem, given)) for given in group.variants]
    swaps = {(a.name, b.name): partial(swap_gap, a, b) for a, b in alike_results(problem)}
    slips = {(step.name, slip.mistake): partial(slip_gap, problem, step, slip) for step, slip in authors_slips(problem)}
    return Health(
        draws=supply.found + supply.failures.total(),
        solved=supply.found,
        failures=supply.failures.most_common(),
        near_threshold=sum(close_calls(problem, solved) > 0 for solved in sample),
        spreads={step.name: _spread(step, values) for step, values in seen.items() if step.value_kind.parts(values[0])},
        outcomes={step.name: _outcomes(step, values) for step, values in seen.items() if step.options},
        distinct=group.distinct,
        swaps=dict(_passing(swaps, sample, dealt)),
        slips=dict(_passing(slips, sample, dealt)),
        unstated=_unstated(problem),
    )


def _spread(step: Step, values: Sequence[Any]) -> Spread:
    if step.value_kind.is_compound:
        sizes = [math.hypot(*map(step.unit.from_si, step.value_kind.parts(value))) for value in values]
        return Spread(min(sizes), median(sizes), max(sizes))
    return Spread(*(step.unit.from_si(figure) for figure in (min(values), median(values), max(values))))


def _outcomes(step: Step, values: Sequence[Any]) -> dict[str, int]:
    counts = Counter(values)
    return {option: counts[option] for option in step.options}


def _group(problem: Problem, seed: int | str) -> Draw:
    try:
        return draw_group(problem, GROUP, seed)
    except SolveError:  # variants are so rare that this second search met none
        return Draw([], 0)


def _passing(
    methods: Mapping[tuple[str, str], Callable[[Values], Gap]], sample: Sequence[Values], dealt: Sequence[Values]
) -> Iterator[tuple[tuple[str, str], Passes]]:
    for names, gap_on in methods.items():
        sampled, in_group = Counter(map(gap_on, sample)), Counter(map(gap_on, dealt))
        passes = Passes(sampled[Gap.WITHIN_TOLERANCE], sampled[Gap.NONE], in_group[Gap.WITHIN_TOLERANCE])
        if passes.near or passes.same or passes.dealt:
            yield names, passes


def _unstated(problem: Problem) -> list[str]:
    """A formula that holds only in stated units is empirical. A repeated procedure needs giving only once."""
    stated = [step.formula.node for step in problem.steps.values() if step.formula_given]
    return [
        step.name
        for step in problem.steps.values()
        if not step.formula_given
        and any(isinstance(node, InUnit) for node in step.formula.node.walk())
        and not any(same_procedure(step.formula.node, other) for other in stated)
    ]
