"""Whether a variant tells a wrong method from the right one, or gives both the marks."""

import math
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum, auto
from functools import lru_cache
from itertools import combinations, dropwhile
from typing import Any

from generators.closeness import is_within
from problems.errors import SolveError
from problems.formulas.nodes import Values
from problems.formulas.sorts import same_dimension
from problems.model import KnownPath, Problem, Step
from problems.precision import RELATIVE, allowance
from problems.solver import compute_step
from problems.steps.reading import MISPRINT
from problems.units import Kind

# Marking allows for a student's rounding on top of the tolerance, so a draw keeps a slip further off than that.
_WITH_ROUNDING = 1.5
_SAME_VALUE = 1e-6


class Gap(Enum):
    """How far a wrong method lands from the right value. With `NONE`, the method is no mistake on this variant."""

    NONE = auto()
    WITHIN_TOLERANCE = auto()
    TOLD_APART = auto()


def untold_slips(problem: Problem, values: Values) -> int:
    """How many of the author's slips give a wrong number that may still pass.

    One that gives the very same answer is not counted: avoiding those would always lead to the same branch or pick.
    """
    return sum(
        slip_gap(problem, step, slip, values, _WITH_ROUNDING) is Gap.WITHIN_TOLERANCE
        for step, slip in authors_slips(problem)
    )


@lru_cache(maxsize=256)
def authors_slips(problem: Problem) -> list[tuple[Step, KnownPath]]:
    return [(step, path) for step in problem.steps.values() for path in step.known_paths if path.mistake != MISPRINT]


def slip_gap(problem: Problem, step: Step, slip: KnownPath, values: Values, margin: float = 1.0) -> Gap:
    """A slip in a hidden step is judged by the first asked steps that it reaches."""
    if values[step.name] is None:  # nobody is asked for the step, so nobody can slip in it
        return Gap.TOLD_APART
    try:
        gaps = {
            _gap(asked, value, values[asked.name], margin) for asked, value in _reached(problem, step, slip, values)
        }
    except SolveError:
        return Gap.TOLD_APART
    return next((gap for gap in (Gap.TOLD_APART, Gap.WITHIN_TOLERANCE) if gap in gaps), Gap.NONE)


def alike_results(problem: Problem) -> Iterator[tuple[Step, Step]]:
    """Pairs of asked numbers that have different formulas, and can be typed in the same unit."""
    numbers = [step for name in problem.results if not (step := problem.steps[name]).options]
    for first, second in combinations(numbers, 2):
        on_one_scale = (first.unit.kind is Kind.TEMPERATURE) == (second.unit.kind is Kind.TEMPERATURE)
        is_alike = on_one_scale and same_dimension(first.unit.dimension, second.unit.dimension)
        is_alike = is_alike and first.value_kind == second.value_kind
        if is_alike and first.formula.node != second.formula.node:
            yield first, second


def swap_gap(first: Step, second: Step, values: Values) -> Gap:
    """For a student who types each result in the other's field."""
    one, other = values[first.name], values[second.name]
    if one is None or other is None or _gap(second, one, other) is Gap.TOLD_APART:
        return Gap.TOLD_APART
    return _gap(first, other, one)


def _reached(problem: Problem, step: Step, slip: KnownPath, values: Values) -> Iterator[tuple[Step, Any]]:
    slipped = compute_step(replace(step, formula=slip.formula), values)
    if not step.hidden:
        yield step, slipped
        return
    changed = {step.name: slipped}
    for later in dropwhile(lambda each: each is not step, problem.steps.values()):
        if later is not step and not later.formula.inputs.isdisjoint(changed):
            value = compute_step(later, {**values, **changed})
            if later.hidden:
                changed[later.name] = value
            else:
                yield later, value


def _gap(step: Step, value: Any, right: Any, margin: float = 1.0) -> Gap:
    if step.options or value is None or right is None:
        return Gap.NONE if value == right else Gap.TOLD_APART
    if step.value_kind.is_compound:
        if is_within(step, value, right, _SAME_VALUE):
            return Gap.NONE
        relative, absolute = margin * (step.tolerance or RELATIVE), margin * (step.absolute_tolerance or 0.0)
        is_near = step.value_kind.name != "formula" and is_within(step, value, right, relative, absolute)
        return Gap.WITHIN_TOLERANCE if is_near else Gap.TOLD_APART
    if math.isclose(value, right, rel_tol=_SAME_VALUE):
        return Gap.NONE
    allowed = margin * allowance(right, step.unit, step.tolerance or RELATIVE, step.absolute_tolerance)
    return Gap.WITHIN_TOLERANCE if abs(value - right) <= allowed else Gap.TOLD_APART
