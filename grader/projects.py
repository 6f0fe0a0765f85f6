"""One student's way through a project: what each stage starts from, given what they handed in before.

Two accounts are kept. In `own`, every value is the student's. In `right`, their choices, picks and honest rounding
stand, and each wrong value is put right. A stage is shown with the first and marked against both.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from grader.answers.entries import Entry
from grader.answers.kinds import read_entry
from grader.marking import Carried, ProblemMark, mark_problem
from grader.marking.paper import reference
from grader.marking.spans import World, attempt, spread
from grader.policy import DEFAULT_POLICY, Policy
from grader.trees import settling
from problems.errors import SolveError
from problems.formulas.nodes import equal
from problems.model import Problem
from problems.projects.model import Project, Stage, passed_on
from problems.projects.running import Origin, Progress, SolvedStage, Variant, solve_project
from problems.text import Lang
from problems.values import read_given, read_givens, write_values


class How(StrEnum):
    """How an earlier value reached a stage. None of these says whether a value that was kept is right."""

    OWN = "own"
    SUPPLIED = "supplied"  # left blank, or of no use
    REVEALED = "revealed"


class Trace(NamedTuple):
    stage: str
    how: How


@dataclass(frozen=True, slots=True)
class Opening:
    """What a stage starts from. `given` is the right account, and is never shown before the results are.

    `own` and `traces` hold the givens that come from the student's earlier stages.
    """

    given: Mapping[str, str]
    own: Mapping[str, Carried]
    traces: Mapping[str, frozenset[Trace]]

    def shown(self, problem: Problem) -> dict[str, Any]:
        return read_givens(problem, self.given) | {name: carried.value for name, carried in self.own.items()}


class Run:
    """Call `open`, then `hand_in` or `skip`, for each stage in order. With `reveals`, slips are not carried on."""

    def __init__(self, project: Project, variant: Variant, reveals: bool = False) -> None:
        self.project, self.variant, self.reveals = project, variant, reveals
        self.own, self.right = Progress(project, variant), Progress(project, variant)
        self.others: dict[Origin, tuple[Any, ...]] = {}
        self.traces: dict[Origin, frozenset[Trace]] = {}

    def open(self, stage: Stage) -> Opening | None:
        """None if the student's conclusions lead past the stage, or into one that the variant gives no way to solve."""
        if not self.own.applies(stage):
            return None
        own = _givens(self.own, stage)
        right = next((given for given in self._right_givens(stage, own) if _solves(stage.problem, given)), None)
        if right is None:
            return None
        usable = _usable(stage.problem, own, right)
        carried, traces = {}, {}
        for name in stage.problem.givens:
            found = self._traces_of(stage, name)
            if name not in usable:
                traces[name] = frozenset(Trace(trace.stage, How.SUPPLIED) for trace in found)
            elif found or usable[name] != right[name]:
                value = read_given(stage.problem.givens[name], usable[name])
                carried[name] = Carried(value, usable[name] != right[name], self._others_of(stage, name))
                traces[name] = found
        return Opening(right, carried, traces)

    def skip(self, stage: Stage) -> None:
        self.own.record(stage, {})
        self.right.record(stage, {})

    def hand_in(
        self,
        stage: Stage,
        opening: Opening,
        answers: Mapping[str, str],
        typed_in: Mapping[str, Lang],
        policy: Policy = DEFAULT_POLICY,
    ) -> ProblemMark:
        problem = stage.problem
        mark = mark_problem(problem, opening.given, answers, "en", policy, typed_in=typed_in, own_givens=opening.own)
        typed = _typed(problem, answers, typed_in, policy)
        carried = {**mark.carried, **_mistyped(problem, typed, mark)}
        right = _put_right(problem, opening.given, carried)
        own = {}
        for name in passed_on(problem):
            held, origin = carried[name], Origin(stage.name, name)
            is_typed = name in typed and (held.value is not None and equal(held.value, typed[name].value))
            how = How.OWN if is_typed else How.SUPPLIED
            if self.reveals and held.is_wrong:
                held, how = Carried(right[name]), How.REVEALED
            own[name], self.others[origin] = held.value, held.others
            is_passed_through = name in problem.givens and how is How.SUPPLIED
            self.traces[origin] = (
                opening.traces.get(name, frozenset()) if is_passed_through else frozenset([Trace(stage.name, how)])
            )
        self.own.record(stage, own)
        self.right.record(stage, right)
        return mark

    @cached_property
    def _reference(self) -> dict[str, SolvedStage]:
        return solve_project(self.project, self.variant)

    def _right_givens(self, stage: Stage, own: dict[str, str]) -> Iterator[dict[str, str]]:
        """Best first. On a branch that only a slip leads to, the student's own values may be all that there is."""
        yield own | _givens(self.right, stage)
        solved = self._reference[stage.name].given if stage.name in self._reference else {}
        yield solved | own
        yield solved

    def _origins(self, stage: Stage, name: str) -> dict[str, Origin]:
        """What a given is made from: the numbers on the branch taken, or else the conclusions."""
        values = _Watched(self.own.values)
        if name in stage.links:
            attempt(stage.links[name].compute, values)
        used = [key for key in sorted(values.read) if key in self.own.origins]
        numbers = [key for key in used if not isinstance(self.own.values[key], str)]
        return {key: self.own.origins[key] for key in numbers or used}

    def _traces_of(self, stage: Stage, name: str) -> frozenset[Trace]:
        return frozenset(
            trace for origin in self._origins(stage, name).values() for trace in self.traces.get(origin, ())
        )

    def _others_of(self, stage: Stage, name: str) -> tuple[Any, ...]:
        """The student may go on with digits that they never typed."""
        if stage.problem.givens[name].is_exact or stage.problem.givens[name].value_kind.is_compound:
            return ()
        others = {key: self.others.get(origin, ()) for key, origin in self._origins(stage, name).items()}
        numbers = {key: found for key, found in others.items() if not isinstance(self.own.values[key], str)}
        span = spread(stage.links[name].compute, numbers, World(dict(self.own.values), numbers))
        return (span.low, span.high) if span else ()


class _Watched(dict[str, Any]):
    def __init__(self, values: Mapping[str, Any]) -> None:
        super().__init__(values)
        self.read: set[str] = set()

    def __getitem__(self, key: str) -> Any:
        self.read.add(key)
        return super().__getitem__(key)


def _givens(account: Progress, stage: Stage) -> dict[str, str]:
    """Those that the account defines."""
    linked = account.linked(stage)
    found = {name: linked.get(name) or account.variant.get(stage.key(name)) for name in stage.problem.givens}
    return {name: text for name, text in found.items() if text}


def _solves(problem: Problem, given: Mapping[str, str]) -> bool:
    try:
        reference(problem, given)
    except SolveError:
        return False
    return True


def _usable(problem: Problem, own: dict[str, str], right: dict[str, str]) -> dict[str, str]:
    """As many of the student's givens as the stage can be solved with: each one replaced gives a key away."""
    differing = [name for name in own if own[name] != right[name]]
    for dropped in (None, *differing):
        kept = {name: text for name, text in own.items() if name != dropped}
        if _solves(problem, right | kept):
            return kept
    kept = {name: text for name, text in own.items() if name not in differing}
    for name in differing:
        if _solves(problem, right | kept | {name: own[name]}):
            kept[name] = own[name]
    return kept


def _typed(problem: Problem, answers: Mapping[str, str], langs: Mapping[str, Lang], policy: Policy) -> dict[str, Entry]:
    entries = {
        name: read_entry(problem, problem.quantity(name), answers[name], langs.get(name, "en"), policy.unit_shown)
        for name in (*problem.choices, *problem.results)
        if name in answers
    }
    return {name: entry for name, entry in entries.items() if entry.value is not None}


def _mistyped(problem: Problem, typed: Mapping[str, Entry], mark: ProblemMark) -> dict[str, Carried]:
    """Wrong answers that the student did not work on with. Marking holds the right ones, which must not be shown."""
    return {
        name: Carried(typed[name].value, is_wrong=True)
        for name in (typed.keys() & problem.steps.keys() & mark.steps.keys()) - mark.junk
        if not mark.steps[name].credit and not equal(mark.carried[name].value, typed[name].value)
    }


def _put_right(problem: Problem, given: Mapping[str, str], carried: Mapping[str, Carried]) -> dict[str, Any]:
    """The student's values, with each wrong one as it comes out of their own right choices and picks."""
    kept = {name: held.value for name, held in carried.items() if not held.is_wrong}
    chosen = {**given, **write_values(problem, kept, kept.keys() & problem.choices)}
    solved = reference(problem, chosen if _solves(problem, chosen) else given)
    values = dict(solved)
    for name, step in problem.steps.items():
        if step.is_exact and name in kept:
            values[name] = kept[name]
        elif solved[name] is not None and any(values.get(used) != solved.get(used) for used in step.formula.inputs):
            moved = attempt(settling(step, step.formula.compute), values)
            values[name] = solved[name] if moved is None else moved
    return values | kept
