"""One paper with all that marking it rests on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from grader.answers.digits import is_rounding, size_of_digit
from grader.answers.entries import Entry
from grader.answers.holding import is_same
from grader.answers.kind import Tolerance
from grader.answers.spans import Span, is_within
from grader.marking import junk
from grader.policy import Policy
from grader.tolerance import agrees, safe_digits
from problems.formulas.nodes import Values
from problems.model import Problem, Step
from problems.precision import RELATIVE, SAFE_DIGITS, allowance
from problems.solver import solve
from problems.units import EXACT_KINDS, Kind
from problems.values import read_givens


class Carried(NamedTuple):
    """The value that a student goes on with: an SI number or an option id.

    `is_wrong` also holds for one rightly computed from a wrong value. `others` are what the student may be holding
    instead, such as digits carried but not typed.
    """

    value: Any
    is_wrong: bool = False
    others: tuple[Any, ...] = ()


@dataclass(slots=True)
class Paper:
    """`reference` is the solution for the student's right choices. `entries` holds only steps with a value."""

    problem: Problem
    policy: Policy
    reference: Values
    entries: Mapping[str, Entry]
    own_givens: Mapping[str, Carried]
    own_ways: Mapping[str, Step] = field(default_factory=dict)  # steps as the student's wrong formulas work them
    fillers: set[str] = field(init=False)
    strict: set[str] = field(init=False)  # steps whose tolerance is tighter than three digits, and holds
    expected: dict[tuple[Any, ...], list[Span]] = field(init=False, default_factory=dict)  # the memory of `expect`

    def __post_init__(self) -> None:
        self.fillers = junk.fillers(self.entries, self.reference)
        steps = self.problem.steps.values() if self.problem.format > 1 else ()
        self.strict = {step.name for step in steps if self.safe_digits(step) > SAFE_DIGITS}

    def safe_digits(self, step: Step) -> int:
        return safe_digits(self.problem, step, self.reference[step.name], self.policy.tolerance or 0.0)

    def tolerance(self, step: Step) -> float:
        return max(step.tolerance or 0.0, self.policy.tolerance or 0.0) or RELATIVE

    def allowance(self, step: Step, expected: float) -> float:
        return allowance(expected, step.unit, self.tolerance(step), step.absolute_tolerance)

    def agrees(self, step: Step, entry: Entry, spans: list[Span]) -> bool:
        if entry.fault:
            return False
        if entry.whole:
            is_relative = step.unit.kind not in (Kind.TEMPERATURE, *EXACT_KINDS) or not entry.parts
            tolerance = Tolerance(self.tolerance(step) if is_relative else 0.0, self.allowance(step, 0.0))
            return any(is_within(step, entry, span, tolerance) for span in spans)
        if step.is_exact:
            return any(is_same(entry, span.value) for span in spans)
        if step.significant_digits:
            place = size_of_digit(entry.reading, step.significant_digits)
            return any(is_rounding(entry.value, span.nearest(entry.value), place) for span in spans)
        value, relative, is_strict = entry.value, self.tolerance(step), step.name in self.strict
        for span in spans:
            if agrees(value, span.nearest(value), step.unit, relative, step.absolute_tolerance, entry.unit, is_strict):
                return True
        return False


def reference(problem: Problem, given: Mapping[str, str]) -> Values:
    """The givens and every step, in SI. Not to be changed: it is shared."""
    return _reference(problem, tuple(given.items()))


@lru_cache(maxsize=2048)
def _reference(problem: Problem, given: tuple[tuple[str, str], ...]) -> Values:
    return solve(problem, read_givens(problem, dict(given)))
