"""Noticing a paper whose numbers fit a classmate's variant and not its own.

Among 300 variants, one slip often lands on someone's value, and the steps that follow from it land there too. So the
evidence is counted in strays: wrong numbers that the student's own givens and earlier values do not explain.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from grader.answers.kinds import read_entry
from grader.marking.paper import reference
from grader.verdicts import Verdict
from problems.model import Problem
from problems.precision import RELATIVE, allowance
from problems.text import Lang

FEWEST_STRAYS = 2
# With this many, the rest of the paper does not matter: the classmate may have slipped, or only a part was copied.
_SURE_STRAYS = 4
# Of the numbers that tell the two variants apart, or fit neither.
_LEAST_SHARE = 0.6


class Match(NamedTuple):
    """`variant` is a place among the group's variants; `steps` fit it, and not the paper's own."""

    variant: int
    steps: tuple[str, ...]


def is_stray(verdict: str, credit: float) -> bool:
    return verdict in (Verdict.WRONG, Verdict.MISSING_UNIT) and not credit


class Variants:
    """The right answers of a group, as variants by steps. Only real numbers count, and not sizes, which many share.

    Each variant is solved once, when it is added. Build this once for a group, and ask it about every paper.
    """

    def __init__(self, problem: Problem, givens: Sequence[Mapping[str, str]] = ()) -> None:
        self._problem = problem
        self._steps = [
            step
            for name in problem.results
            if not ((step := problem.steps[name]).is_exact or step.value_kind.is_compound)
        ]
        self._right = self._allowed = np.empty((0, len(self._steps)))
        self.add(givens)

    def add(self, givens: Sequence[Mapping[str, str]]) -> None:
        """They take the next places."""
        if not givens:
            return
        solved = [reference(self._problem, given) for given in givens]
        # A step that does not apply is None, which becomes NaN and fits nothing.
        right = np.array([[values[step.name] for step in self._steps] for values in solved], dtype=float)
        allowed = [
            [
                allowance(value, step.unit, step.tolerance or RELATIVE, step.absolute_tolerance)
                for step, value in zip(self._steps, row, strict=True)
            ]
            for row in right.tolist()
        ]
        self._right, self._allowed = np.vstack([self._right, right]), np.vstack([self._allowed, allowed])

    def source_of(self, own: int, answers: Mapping[str, tuple[str, Lang]], strays: Collection[str]) -> Match | None:
        """The variant that a paper set on variant `own` was worked on instead, if there is one."""
        return next(iter(self.sources_of(own, answers, strays)), None)

    def sources_of(
        self, own: int, answers: Mapping[str, tuple[str, Lang]], strays: Collection[str], ignored: Collection[int] = ()
    ) -> list[Match]:
        """Every variant that fits best, in order of place: students may share one. `ignored` places are never named."""
        if len(strays) < FEWEST_STRAYS or not self._steps:
            return []
        typed = self._numbers(answers)
        fits_own = np.abs(typed - self._right[own]) <= self._allowed[own]
        # Only the strays are compared with the whole group. Few variants are left for the rest of the paper.
        odd = np.array([step.name in strays for step in self._steps]) & ~fits_own
        evidence = (np.abs(typed[odd] - self._right[:, odd]) <= self._allowed[:, odd]).sum(axis=1)
        evidence[list(ignored)] = 0
        places = np.flatnonzero(evidence >= FEWEST_STRAYS)

        gaps, allowed = np.abs(typed - self._right[places]), self._allowed[places]
        fits = gaps <= allowed
        foreign = fits & ~fits_own
        telling = (~np.isnan(typed) & ~(fits & fits_own)).sum(axis=1)
        best = np.flatnonzero((evidence[places] >= _SURE_STRAYS) | (foreign.sum(axis=1) >= _LEAST_SHARE * telling))
        if not best.size:
            return []
        # The variants that fit in most steps; of those, the closest.
        distance = np.divide(gaps, allowed, out=np.zeros_like(gaps), where=fits & (gaps > 0)).sum(axis=1)
        for cost in (-fits.sum(axis=1), distance):
            best = best[cost[best] == cost[best].min()]
        return [Match(int(places[row]), self._names(foreign[row])) for row in best]

    def _names(self, chosen: np.ndarray) -> tuple[str, ...]:
        return tuple(step.name for step, is_chosen in zip(self._steps, chosen, strict=True) if is_chosen)

    def _numbers(self, answers: Mapping[str, tuple[str, Lang]]) -> np.ndarray:
        values = [
            read_entry(self._problem, step, *answers[step.name], unit_shown=True).value
            if step.name in answers
            else None
            for step in self._steps
        ]
        return np.array(values, dtype=float)
