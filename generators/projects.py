"""Variants of projects, and the givens that a lone problem takes from a random run of its project."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial

from generators.candidates import Candidate, Supply
from generators.givens import Random, check_allowed, check_keep, draw_givens, read_texts, seeded
from generators.groups import Draw, pick_group
from problems.errors import FormatError, InputError, SolveError, at
from problems.fields import unknown
from problems.formulas.nodes import Values
from problems.model import Problem
from problems.projects import catalogue
from problems.projects.model import Project, Stage
from problems.projects.running import Progress, in_stage, solve_project

_PATIENCE = 3  # a long chain is slow to solve, and seldom clear of every threshold
_CHAINED_DIGITS = 4
_RUNS_FOR_A_BRANCH = 10
_TRIES_ON_A_ROW = 200


def draw_project_group(project: Project, count: int, seed: int | str, taken: Sequence[Mapping[str, str]] = ()) -> Draw:
    """As `draw_group` does for a problem, over the results of all the stages."""
    supply = Supply(partial(_attempt, project), seeded(project.id, seed, len(taken)), count)
    parts = {name: stage.problem for name, stage in project.stages.items()}
    return pick_group(project.id, parts, supply, list(_solved(project, taken)), _PATIENCE)


def draw_manual_variant(project: Project, number: int, seed: int | str) -> dict[str, str]:
    """The manual's row as printed, with whatever it leaves open drawn. `keep` does not apply."""
    row = next((row for row in project.variants if row.number == number), None)
    if row is None:
        raise InputError(f"{project.id} has no variant {number}", f"в проекте {project.id} нет варианта {number}")
    random = seeded(project.id, seed, "row", number)
    for _ in range(_TRIES_ON_A_ROW):
        with suppress(SolveError):
            return _Run(project, random, row.given).through(project.stages, keep=False).given
    return _Run(project, random, row.given).through(project.stages, keep=False).given


def chained_givens(problem: Problem) -> Callable[[Random], dict[str, str]]:
    """A function that draws the givens which have no rule of their own."""
    if problem.draw_from is None:
        return lambda _: {}
    wanted = problem.draw_from.stage
    with at("draw_from", file=problem.id):
        project = catalogue.load(problem.draw_from.project)
        stages = [stage for stage in project.stages.values() if wanted in (stage.name, stage.problem.id.split("/")[-1])]
        if not stages:
            raise unknown(wanted, project.stages, "stage", "этапа")
        names = [given.name for given in problem.drawn if given.draw is None]
        for name in (name for name in names for stage in stages if name not in stage.links):
            raise FormatError(f"the project gives no value of “{name}”", f"проект не даёт значения «{name}»")
    return partial(_chained, project, stages, names)


def _chained(project: Project, stages: Sequence[Stage], names: Sequence[str], random: Random) -> dict[str, str]:
    """If no run takes the stage's branch, the last run serves, and the problem's own conditions judge it."""
    for _ in range(_RUNS_FOR_A_BRANCH):
        stage, run = stages[int(random.integers(len(stages)))], _Run(project, random)
        run.through(stage.needs)
        if run.progress.applies(stage):
            break
    linked = run.progress.linked(stage, _CHAINED_DIGITS)
    return {name: linked[name] for name in names if name in linked}


def _attempt(project: Project, random: Random) -> Candidate:
    return _Run(project, random).through(project.stages)


def _solved(project: Project, variants: Sequence[Mapping[str, str]]) -> Iterator[Candidate]:
    for variant in variants:
        with suppress(SolveError):  # a variant of an earlier edition has no answers to share
            yield Candidate(dict(variant), {name: s.values for name, s in solve_project(project, variant).items()})


class _Run:
    """One variant, drawn as its stages are solved. With no `row`, a random one gives the givens that have no rule."""

    def __init__(self, project: Project, random: Random, row: Mapping[str, str] | None = None) -> None:
        if row is None:
            cells = project.variants[random.integers(len(project.variants))].given if project.variants else {}
            row = {given.name: cells[given.name] for given in project.drawn if given.draw is None}
        self.project, self.random = project, random
        self.variant = {**row, **draw_givens(project.drawn, read_texts(project.drawn, row), random)}
        self.progress = Progress(project, self.variant)

    def through(self, stages: Collection[str], keep: bool = True) -> Candidate:
        solved: dict[str, Values] = {}
        done: set[str] = set()
        waiting = list(self.project.keep) if keep else []
        for stage in (None, *(stage for name, stage in self.project.stages.items() if name in stages)):
            if stage:
                solved |= self._solve(stage)
                done.add(stage.name)
            check_keep((each.condition for each in waiting if each.needs <= done), self.progress.values)
            waiting = [each for each in waiting if not each.needs <= done]
        return Candidate(self.variant, solved)

    def _solve(self, stage: Stage) -> dict[str, Values]:
        # A stage that the reference skips gets its givens too, since a student's conclusion may lead there.
        with in_stage(stage) if self.progress.applies(stage) else suppress(SolveError):
            self._draw_own(stage)
        solved = self.progress.solve(stage)
        if solved:
            with in_stage(stage):
                check_allowed(stage.problem, solved.values)
        return {stage.name: solved.values} if solved else {}

    def _draw_own(self, stage: Stage) -> None:
        if stage.own:
            own = {given.name for given in stage.own}
            linked = {name: text for name, text in self.progress.linked(stage).items() if name not in own}
            drawn = draw_givens(stage.own, read_texts(stage.problem.drawn, linked), self.random)
            self.variant |= {stage.key(name): text for name, text in drawn.items() if name in stage.problem.givens}
