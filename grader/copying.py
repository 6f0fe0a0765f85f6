"""Noticing a paper whose numbers fit a classmate's variant and not its own.

Among 300 variants, one slip often lands on someone's value, and the steps that follow from it land there too. So the
evidence is counted in strays: wrong numbers that the student's own givens and earlier values do not explain.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from grader.marking.entries import read_entry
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
    """The right answers of a group, as variants by steps. Options and sizes are left out: many variants share them."""

    def __init__(self, problem: Problem, givens: Sequence[Mapping[str, str]]) -> None:
        self._problem = problem
        self._steps = [step for name in problem.results if not (step := problem.steps[name]).is_exact]
        solved = [reference(problem, given) for given in givens]
        # A step that does not apply is None, which becomes NaN and fits nothing.
        self._right = np.array([[values[step.name] for step in self._steps] for values in solved], dtype=float)
        self._allowed = np.array(
            [
                [
                    allowance(value, step.unit, step.tolerance or RELATIVE, step.absolute_tolerance)
                    for step, value in zip(self._steps, row, strict=True)
                ]
                for row in self._right.tolist()
            ]
        )

    def source_of(self, own: int, answers: Mapping[str, tuple[str, Lang]], strays: Collection[str]) -> Match | None:
        """The variant that a paper set on variant `own` was worked on instead, if there is one."""
        if len(strays) < FEWEST_STRAYS or not self._steps:
            return None
        typed = self._numbers(answers)
        gaps = np.abs(typed - self._right)
        fits = gaps <= self._allowed
        foreign = fits & ~fits[own]
        telling = (~np.isnan(typed) & ~(fits & fits[own])).sum(axis=1)
        evidence = (foreign & np.array([step.name in strays for step in self._steps])).sum(axis=1)
        count = foreign.sum(axis=1)
        is_match = (evidence >= _SURE_STRAYS) | ((evidence >= FEWEST_STRAYS) & (count >= _LEAST_SHARE * telling))
        if not is_match.any():
            return None
        # The variant that fits in most steps; of those, the closest.
        distance = np.divide(gaps, self._allowed, out=np.zeros_like(gaps), where=fits & (gaps > 0)).sum(axis=1)
        best = int(np.lexsort((distance, -fits.sum(axis=1), ~is_match))[0])
        return Match(best, tuple(step.name for step, does in zip(self._steps, foreign[best], strict=True) if does))

    def _numbers(self, answers: Mapping[str, tuple[str, Lang]]) -> np.ndarray:
        values = [
            read_entry(self._problem, step, *answers[step.name], unit_shown=True).value
            if step.name in answers
            else None
            for step in self._steps
        ]
        return np.array(values, dtype=float)
