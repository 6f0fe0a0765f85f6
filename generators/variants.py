"""Random variants of one problem."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial

from generators.candidates import Candidate, Supply
from generators.givens import (
    Random,
    check_accepted,
    check_allowed,
    check_keep,
    check_where,
    draw_givens,
    read_texts,
    seeded,
)
from generators.groups import Draw, pick_group
from generators.projects import chained_givens
from problems.errors import SolveError
from problems.model import Problem
from problems.solver import solve
from problems.values import read_givens

_PATIENCE = 8


def draw_group(problem: Problem, count: int, seed: int | str, taken: Sequence[Mapping[str, str]] = ()) -> Draw:
    """Variants for `count` students. `taken` are those that the group has already, for a late joiner or a retake.

    Raises `SolveError`, naming the commonest cause, if no draw gives a variant.
    """
    supply = supply_of(problem, count, f"{seed}/{len(taken)}")
    return pick_group(problem.id, {problem.id: problem}, supply, list(_solved(problem, taken)), _PATIENCE)


def supply_of(problem: Problem, wanted: int, seed: int | str) -> Supply:
    return Supply(partial(_attempt, problem, chained_givens(problem)), seeded(problem.id, seed), wanted)


def _attempt(problem: Problem, chained: Callable[[Random], dict[str, str]], random: Random) -> Candidate:
    texts = chained(random)
    values = read_texts(problem.drawn, texts)
    texts |= draw_givens(problem.drawn, values, random)
    check_where((given for given in problem.drawn if given.draw is None), values)
    check_keep((condition for condition in problem.keep if condition.formula.inputs <= values.keys()), values)
    values |= solve(problem, {name: values[name] for name in problem.givens})
    check_keep(problem.keep, values)
    check_allowed(problem, values)
    check_accepted(problem, values)
    return Candidate({name: texts[name] for name in problem.givens}, {problem.id: values})


def _solved(problem: Problem, variants: Sequence[Mapping[str, str]]) -> Iterator[Candidate]:
    for given in variants:
        with suppress(SolveError):  # a variant of an earlier edition has no answers to share
            yield Candidate(dict(given), {problem.id: solve(problem, read_givens(problem, given))})
