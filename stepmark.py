"""Stepmark for scripts and notebooks: load a problem, draw variants, solve and grade.

Values are strings, as on the command line: "150 mm", "0.82" or an option's id. A vector, a matrix or a set is a list.
This is the only public module; the packages beside it may change in any release.
"""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from generators.variants import draw_group
from grader.marking import mark_problem
from problems import catalogue
from problems.errors import InputError
from problems.solver import solve
from problems.values import read_givens, write_values
from problems.values.stored import printed_values, stored_text
from question_bank.own_problems import find_problem

__all__ = ["Grade", "InputError", "Problem", "StepGrade", "problem_ids"]


@dataclass(frozen=True)
class StepGrade:
    verdict: str
    credit: float
    mistake: str | None
    feedback: str


@dataclass(frozen=True)
class Grade:
    score: float
    steps: dict[str, StepGrade]


class Problem:
    """A shipped problem by its id, or your own by its file's path or as `FILE#N`. Bad input raises `InputError`."""

    def __init__(self, id_or_path: str | os.PathLike[str]) -> None:
        self._problem = find_problem(os.fspath(id_or_path))
        self.id = self._problem.id
        self.title = self._problem.title.to_json()
        self.given = list(self._problem.givens)
        self.results = list(self._problem.results)
        quantities = map(self._problem.quantity, (*self.given, *self.results))
        self.kinds = {each.name: each.value_kind.name for each in quantities if each.value_kind.is_compound}
        self.warnings = [str(warning) for warning in self._problem.warnings]

    def __repr__(self) -> str:
        return f"<Problem {self.id}>"

    def variants(self, count: int, seed: int | str) -> list[dict[str, Any]]:
        """The givens of distinct variants for one group. The same seed gives the same variants."""
        return [printed_values(self._problem, given) for given in draw_group(self._problem, count, seed).variants]

    def solve(self, given: Mapping[str, Any]) -> dict[str, Any]:
        values = solve(self._problem, read_givens(self._problem, _stored(given)))
        return printed_values(self._problem, write_values(self._problem, values, self.results))

    def grade(self, given: Mapping[str, Any], answers: Mapping[str, Any], lang: Literal["en", "ru"] = "en") -> Grade:
        """Mark answers as a student typed them, or as `solve` gives them; a step left out is blank."""
        paper = mark_problem(self._problem, _stored(given), _stored(answers), lang)
        steps = {
            name: StepGrade(mark.verdict.value, mark.credit, mark.mistake, mark.feedback[lang])
            for name, mark in paper.steps.items()
        }
        return Grade(paper.score, steps)


def _stored(values: Mapping[str, Any]) -> dict[str, str]:
    return {name: stored_text(value) for name, value in values.items() if value is not None}


def problem_ids() -> list[str]:
    """The ids of the shipped problems."""
    return catalogue.problem_ids()
