"""What a step may come to from a student's earlier values."""

import math
from collections.abc import Iterable, Iterator
from itertools import islice, product
from typing import Any

from grader.answers.entries import Entry
from grader.answers.kinds import answer_kind
from grader.answers.spans import Span, alternatives, by_parts, point
from grader.marking.judging.routes import route_to
from grader.marking.judging.ways import Outcomes, past_the_tables, ways_of
from grader.marking.paper import Paper
from grader.marking.spans import World, attempt
from problems.formulas.formula import Formula
from problems.model import Step

_MOST_CORNERS = 32
_HALVINGS = 8
_NO_OUTCOME = (None, math.inf, -math.inf)


def expect(paper: Paper, step: Step, world: World, entry: Entry | None = None) -> list[Span]:
    """The main way's result comes first. The list is empty if the step does not apply or cannot be computed."""
    if step.name in paper.strict:  # it looks further back than its own inputs
        return _expect(paper, step, world, entry)
    # Each second look at a paper meets most steps with the same inputs again.
    inputs = ways_of(step).inputs
    key = (step, entry is None, *map(world.values.get, inputs), *map(world.others.get, inputs))
    if (spans := paper.expected.get(key)) is None:
        spans = paper.expected[key] = _expect(paper, step, world, entry)
    return spans


def _expect(paper: Paper, step: Step, world: World, entry: Entry | None) -> list[Span]:
    if step.only_if and True not in truths(paper, step.only_if, world):
        return []
    ways = ways_of(step)
    if step.name in paper.strict:
        unrounded = _unrounded(paper, step, world)
        spans = [span for way in ways.right if (span := way.bare_span(unrounded))]
    else:
        spans = [] if ways.is_exact else [span for way in ways.right if (span := way.span(world))]
    if ways.is_exact or ways.is_stepwise:
        spans += [point(value) for way in ways.right for value in reachable(paper, way.outcomes, way.inputs, world)]
    elif not spans:
        spans = [span for way in past_the_tables(step) if (span := way.span(world))]
    if step.accept:
        offered = [entry.value] if entry else list(step.options)
        met = [value for value in offered if True in truths(paper, step.accept, world, **{step.name: value})]
        spans += map(point, met) if not entry or answer_kind(step).bears_out(step, entry, world.values) else ()
    return spans


def reachable(paper: Paper, outcomes: Outcomes, inputs: Iterable[str], world: World) -> list[Any]:
    """Every pick, count or conclusion within the tolerance of the inputs; first, that of the values as they stand."""
    values = world.values
    centre = attempt(outcomes, values)
    found = list(centre or ())
    for name in inputs:
        for other in _reach(paper, name, world):
            there = attempt(outcomes, values | {name: other})
            found += there or ()
            if there != centre and isinstance(other, float) and isinstance(values[name], float):
                found += _between(outcomes, dict(values), name, (values[name], centre), (other, there), _HALVINGS)
    unsure = [name for name in inputs if world.others.get(name)]
    if len(unsure) > 1:
        for corner in islice(product(*(world.others[name] for name in unsure)), _MOST_CORNERS):
            found += attempt(outcomes, values | dict(zip(unsure, corner, strict=True))) or ()
    return [outcome for outcome in dict.fromkeys(found) if outcome not in _NO_OUTCOME]


def truths(paper: Paper, condition: Formula, world: World, **fixed: Any) -> list[bool]:
    """What a condition can come to, with the `fixed` names taken as exact."""
    inputs = sorted(condition.inputs - fixed.keys())
    return reachable(paper, lambda values: (bool(condition.compute({**values, **fixed})),), inputs, world)


def _unrounded(paper: Paper, step: Step, world: World) -> World:
    """For a strict tolerance: the steps that we do not see vary only as far as the typed ones behind them do."""
    world = world.copy()
    for earlier in route_to(paper.problem, step, lambda name: name not in paper.entries)[:-1]:
        value, way = world.values.get(earlier.name), ways_of(earlier).right[0]
        is_rounded = value is not None and not (earlier.is_exact or earlier.assumption)
        if is_rounded and (span := way.bare_span(world)):
            pairs = list(zip(earlier.value_kind.parts(value), by_parts(earlier, span), strict=False))
            bounds = [(part + at.low - at.value, part + at.high - at.value) for part, at in pairs]
            world.hold(earlier.name, value, alternatives(earlier, value, bounds))
    return world


def _reach(paper: Paper, name: str, world: World) -> tuple[Any, ...]:
    value, others = world.values.get(name), world.others.get(name, ())
    step = paper.problem.steps.get(name)
    if step is None or step.is_exact or step.value_kind.is_compound or value is None:
        return others
    allowed = paper.allowance(step, value)
    return min(value - allowed, *others, value), max(value + allowed, *others, value)


def _between(
    outcomes: Outcomes, values: dict[str, Any], name: str, a: tuple[float, Any], b: tuple[float, Any], halvings: int
) -> Iterator[Any]:
    """A fine series may have several members between two inputs whose outcomes differ."""
    if a[1] == b[1] or not halvings:
        return
    values[name] = (a[0] + b[0]) / 2
    middle = (values[name], attempt(outcomes, values))
    yield from middle[1] or ()
    yield from _between(outcomes, values, name, a, middle, halvings - 1)
    yield from _between(outcomes, values, name, middle, b, halvings - 1)
