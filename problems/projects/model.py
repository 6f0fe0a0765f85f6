"""A loaded project."""

from collections.abc import Mapping
from dataclasses import dataclass

from problems.formulas.formula import Formula
from problems.model import Condition, Given, Problem
from problems.presets import ManualVariant
from problems.source import Source
from problems.text import Text

PROJECT = "project"  # stands for a stage's name where the project's own givens are meant


@dataclass(frozen=True, slots=True, eq=False)
class Stage:
    """`links` compute givens from earlier values; `own` are drawn by the problem's rules, in drawing order.

    A given is in both if the earlier value exists only on some branches. `needs` are all the stages that it rests on.
    """

    name: str
    title: Text
    note: Text
    source: Source
    problem: Problem
    only_if: Formula | None
    links: Mapping[str, Formula]
    own: tuple[Given, ...]
    needs: frozenset[str]

    def key(self, given: str) -> str:
        """Where a project's variant stores one of this stage's own givens."""
        return f"{self.name}.{given}"


@dataclass(frozen=True, slots=True)
class Keep:
    """A condition for random variants, checked as soon as the stages that it `needs` are solved."""

    condition: Condition
    needs: frozenset[str]


@dataclass(frozen=True, slots=True, eq=False)
class Project:
    """`drawn` holds every given, hidden too, in drawing order. One with no rule comes from a row of `variants`."""

    id: str
    title: Text
    summary: Text
    origin: Text
    drawn: tuple[Given, ...]
    variants: tuple[ManualVariant, ...]
    stages: Mapping[str, Stage]
    keep: tuple[Keep, ...]

    @property
    def givens(self) -> dict[str, Given]:
        return {given.name: given for given in self.drawn if not given.hidden}


def qualified(stage: str, name: str) -> str:
    """The plain name that stands for `stage.name` in a compiled formula."""
    return f"{stage.replace('-', '_')}__{name}"


def passed_on(problem: Problem) -> tuple[str, ...]:
    """What later stages can use: only what the student sees."""
    return (*problem.givens, *problem.results)
