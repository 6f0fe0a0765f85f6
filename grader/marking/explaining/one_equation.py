"""One slip in a system of equations: the student finds one unknown wrongly, and the others rightly from it."""

import cmath
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

from grader.marking.explaining.carried_on import walk_through
from grader.marking.judging.walk import Standing, Supposed, Walk
from grader.marking.judging.ways import equations_of
from grader.marking.spans import attempt
from problems.errors import FormatError
from problems.formulas.formula import Formula
from problems.formulas.nodes import Arithmetic, Name, Node
from problems.formulas.shapes import COMPLEX
from problems.model import Problem, Step
from problems.steps.system import Nonlinear, linear_unknown

# Only the ways that land nearest to the student's numbers are worth a walk.
_MOST_WAYS = 3
_NEAR = 0.05


def suspects(walk: Walk) -> list[str]:
    wrong, steps = walk.standing(Standing.WRONG), walk.paper.problem.steps
    return [name for name in wrong[:-1] if equations_of(steps[name])]


def proposal(walk: Walk, name: str) -> Walk | None:
    paper, finding = walk.paper, walk.findings[name]
    if finding.standing is not Standing.WRONG or finding.is_junk:
        return None
    unknowns = [step.name for step in _unknowns(paper.problem, name)]
    known = frozenset(paper.entries.keys() & unknowns[: unknowns.index(name) + 1])
    is_all_off = all(walk.findings[each].standing is not Standing.RIGHT for each in unknowns)
    ways = sorted(_ways_on(paper.problem, name, known, is_all_off), key=lambda way: _misses(walk, way))
    trials = [walk_through(paper, Supposed(instead={**walk.supposed.instead, **way})) for way in ways[:_MOST_WAYS]]
    better = [trial for trial in trials if trial.slips < walk.slips]
    return min(better, key=lambda trial: len(trial.slips), default=None)


def _unknowns(problem: Problem, name: str) -> list[Step]:
    equations = equations_of(problem.steps[name])
    return [step for step in problem.steps.values() if equations_of(step) == equations]


@lru_cache(maxsize=256)
def _ways_on(problem: Problem, name: str, known: frozenset[str], is_all_off: bool) -> list[dict[str, Step]]:
    """Each way to get the unknowns after the slipped one from those that are `known` by then."""
    slipped, unknowns = problem.steps[name], _unknowns(problem, name)
    free, later = [step for step in unknowns if step.name not in known], unknowns[unknowns.index(slipped) + 1 :]
    return [
        {step.name: replace(step, formula=Formula.of(nodes[free.index(step)]), also=()) for step in later}
        for nodes in (_solutions(slipped, free, is_all_off) if later else ())
    ]


def _solutions(slipped: Step, free: list[Step], is_all_off: bool) -> Iterator[list[Node]]:
    names, right = tuple(Name(step.name, step.unit) for step in free), tuple(step.formula.node for step in free)
    # Substituting back needs only some of the equations; the slip was made in one of the rest.
    for kept in combinations(equations_of(slipped), len(free)):
        if slipped.value_kind.is_compound:
            with suppress(FormatError):
                yield [linear_unknown(list(kept), list(names), place, COMPLEX) for place in range(len(free))]
        else:
            yield [Nonlinear(kept, place, names, right) for place in range(len(free))]
    if is_all_off:  # a wrong determinant puts every unknown out by one factor
        factor = Arithmetic("/", Name(slipped.name, slipped.unit), slipped.formula.node)
        yield [Arithmetic("*", node, factor) for node in right]


def _misses(walk: Walk, way: dict[str, Step]) -> float:
    """How many typed unknowns lie far from what this way gives. One that cannot be computed comes last."""
    found = {name: attempt(step.formula.compute, walk.own.values) for name, step in way.items()}
    if None in found.values():
        return math.inf
    typed = [(walk.paper.entries[name].value, found[name]) for name in found.keys() & walk.paper.entries.keys()]
    return sum(not cmath.isclose(*pair, rel_tol=_NEAR) for pair in typed)
