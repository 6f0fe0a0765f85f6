"""Stepmark for scripts and notebooks: load a problem, draw variants, solve and grade.

Values are strings, as on the command line: "150 mm", "0.82" or an option's id.
This is the only public module; the packages beside it may change in any release.
"""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from generators.variants import draw_group
from grader.marking import mark_problem
from problems import catalogue
from problems.errors import InputError
from problems.loading import load_problem
from problems.solver import solve
from problems.source import Source
from problems.values import read_givens, write_values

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
    """A shipped problem by its id, or your own by the path of its `.toml` file. Bad input raises `InputError`."""

    def __init__(self, id_or_path: str | os.PathLike[str]) -> None:
        name = os.fspath(id_or_path)
        self._problem = load_problem(Source.from_file(Path(name)) if name.endswith(".toml") else catalogue.source(name))
        self.id = self._problem.id
        self.title = self._problem.title.to_json()
        self.given = list(self._problem.givens)
        self.results = list(self._problem.results)

    def __repr__(self) -> str:
        return f"<Problem {self.id}>"

    def variants(self, count: int, seed: int | str) -> list[dict[str, str]]:
        """The givens of distinct variants for one group. The same seed gives the same variants."""
        return [dict(given) for given in draw_group(self._problem, count, seed).variants]

    def solve(self, given: Mapping[str, str]) -> dict[str, str]:
        return write_values(self._problem, solve(self._problem, read_givens(self._problem, given)), self.results)

    def grade(self, given: Mapping[str, str], answers: Mapping[str, str], lang: Literal["en", "ru"] = "en") -> Grade:
        """Mark answers as a student typed them; a step left out is blank."""
        paper = mark_problem(self._problem, given, answers, lang)
        steps = {
            name: StepGrade(mark.verdict.value, mark.credit, mark.mistake, mark.feedback[lang])
            for name, mark in paper.steps.items()
        }
        return Grade(paper.score, steps)


def problem_ids() -> list[str]:
    """The ids of the shipped problems."""
    return catalogue.problem_ids()
