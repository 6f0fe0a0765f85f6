"""Going through a project's stages, on the reference's values or on a student's own.

A `variant` maps the project's givens, and `stage.given` for those that a stage draws itself, to value strings.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from problems.errors import SolveError
from problems.formulas.formula import Formula
from problems.formulas.nodes import FAILURES, Values
from problems.model import Given
from problems.numbers import round_to_digits
from problems.projects.model import PROJECT, Project, Stage, passed_on, qualified
from problems.solver import solve
from problems.values import read_given, read_givens, write_value

LINK_DIGITS = 6

Variant = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class SolvedStage:
    given: dict[str, str]
    values: dict[str, Any]


@dataclass(frozen=True, slots=True)
class Origin:
    """A given or a result of an earlier stage, or one of the project's givens if `stage` is `PROJECT`."""

    stage: str
    name: str


class Progress:
    """The values known so far, by plain and by qualified name. One that only a skipped stage has is None."""

    def __init__(self, project: Project, variant: Variant) -> None:
        self.variant = variant
        self.values: dict[str, Any] = {}
        self.origins: dict[str, Origin] = {}
        for given in project.drawn:
            if given.name not in variant:
                raise SolveError(f"the given “{given.name}” is missing", f"не задана величина «{given.name}»")
            self._note(PROJECT, given.name, read_given(given, variant[given.name]))

    def record(self, stage: Stage, values: Values) -> None:
        """With no values, the stage was skipped."""
        for name in passed_on(stage.problem):
            self._note(stage.name, name, values.get(name))

    def applies(self, stage: Stage) -> bool:
        return stage.only_if is None or bool(self._compute(stage.only_if))

    def linked(self, stage: Stage, digits: int = LINK_DIGITS) -> dict[str, str]:
        """The givens, hidden too, that earlier values provide."""
        givens = (given for given in stage.problem.drawn if given.name in stage.links)
        values = ((given, self._compute(stage.links[given.name])) for given in givens)
        return {given.name: _written(given, value, digits) for given, value in values if value is not None}

    def givens(self, stage: Stage) -> dict[str, str]:
        linked, givens = self.linked(stage), {}
        for name in stage.problem.givens:
            givens[name] = linked.get(name) or self.variant.get(stage.key(name), "")
            if not givens[name]:
                raise SolveError(f"earlier values do not give “{name}”", f"из прежних значений не получается «{name}»")
        return givens

    def solve(self, stage: Stage) -> SolvedStage | None:
        """Solve the stage if it applies, and record it."""
        solved = None
        if self.applies(stage):
            with in_stage(stage):
                given = self.givens(stage)
                solved = SolvedStage(given, solve(stage.problem, read_givens(stage.problem, given)))
        self.record(stage, solved.values if solved else {})
        return solved

    def _note(self, stage: str, name: str, value: Any) -> None:
        for key in (name, qualified(stage, name)):
            if value is None:
                self.values.setdefault(key, None)
            else:
                self.values[key], self.origins[key] = value, Origin(stage, name)

    def _compute(self, formula: Formula) -> Any:
        try:
            value = formula.compute(self.values)
        except FAILURES:
            return None
        return None if isinstance(value, float) and not math.isfinite(value) else value


def solve_project(project: Project, variant: Variant) -> dict[str, SolvedStage]:
    """The reference solution of each stage that applies."""
    progress = Progress(project, variant)
    return {name: solved for name, stage in project.stages.items() if (solved := progress.solve(stage))}


@contextmanager
def in_stage(stage: Stage) -> Iterator[None]:
    try:
        yield
    except SolveError as error:
        raise SolveError(f"stage “{stage.name}”: {error.cause.en}", f"этап «{stage.name}»: {error.cause.ru}") from None


def _written(given: Given, value: Any, digits: int) -> str:
    if not given.is_exact:
        digits = digits if given.draw else max(digits, given.digits)
        value = given.unit.to_si(round_to_digits(given.unit.from_si(value), digits))
    return write_value(given, value)
