"""What a student who did not iterate may have assumed."""

from collections.abc import Iterator, Sequence
from functools import partial

from grader.marking.expecting import Held
from grader.marking.routes import route_to
from grader.marking.spans import attempt
from grader.marking.walk import Walk
from problems.formulas.nodes import FAILURES, Values
from problems.model import Block, Step

_SECANT_STEPS = 6
_MOST_WITNESSES = 3


def far_guesses(walk: Walk, loop: Block, slips: Sequence[Step]) -> Iterator[Held]:
    """The problem's own first guess, then the value that each wrong step implies.

    Any lone wrong number implies some value, so that is tried only where a second one can bear it out.
    """
    assumed = loop.assumed[0]
    assert assumed.assumption
    within = assumed.assumption.within
    if (start := attempt(assumed.assumption.start.compute, walk.own.values)) is None:
        return
    yield start, ()
    for step in slips[:_MOST_WITNESSES] if len(slips) > 1 else ():
        try:
            implied = _implied(walk, loop, step, start, start + within)
        except FAILURES:
            continue
        yield implied, (implied - within, implied + within)


def _implied(walk: Walk, loop: Block, step: Step, a: float, b: float) -> float:
    """By the secant method; it divides by zero for a step that does not depend on the assumed value."""
    world, paper = walk.findings[step.name].world, walk.paper
    assert world
    unseen = {each.name for each in loop.steps} - paper.entries.keys() - {loop.assumed[0].name}
    result = partial(_result, route_to(paper.problem, step, unseen.__contains__), world.values, loop.assumed[0].name)
    typed = paper.entries[step.name]
    at_a, at_b = result(a), result(b)
    for _ in range(_SECANT_STEPS):
        a, at_a, b = b, at_b, b + (typed.value - at_b) * (b - a) / (at_b - at_a)
        if abs((at_b := result(b)) - typed.value) <= typed.last_digit / 10:
            break
    return b


def _result(route: Sequence[Step], values: Values, name: str, assumed: float) -> float:
    values = {**values, name: assumed}
    for step in route:
        values[step.name] = step.formula.compute(values)
    return float(values[route[-1].name])
