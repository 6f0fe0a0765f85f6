"""The steps that lead to a step, and a slip carried along them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from grader.marking.judging.ways import ways_of
from grader.marking.spans import attempt
from grader.mistakes import Slip
from problems.formulas.nodes import FAILURES, Values
from problems.model import Problem, Step

_SECANT_STEPS = 12
_NUDGE = 1.01
_SOLVED = 1e-7


def route_to(problem: Problem, step: Step, passes: Callable[[str], bool]) -> list[Step]:
    """In order, ending with the step itself. It goes back only through steps whose name `passes`."""
    wanted, route = set(ways_of(step).inputs), [step]
    steps = list(problem.steps.values())
    for earlier in reversed(steps[: steps.index(problem.steps[step.name])]):
        if earlier.name in wanted and passes(earlier.name):
            wanted |= ways_of(earlier).inputs
            route.append(earlier)
    return route[::-1]


def carried_on(slip: Slip, route: Sequence[Step], values: Values) -> Any:
    """The last step's value after a slip at the first; None if it cannot be computed."""
    result = attempt(slip.compute, values)
    if len(route) == 1 or result is None:
        return result
    changed = {**values, route[0].name: result}
    for step in route[1:]:
        result = changed[step.name] = attempt(ways_of(step).right[0].compute, changed)
    return result


def implied(
    route: Sequence[Step], values: Values, name: str, result: float, start: float, part: int = 0
) -> float | None:
    """The value of `name` for which this `part` of the route's end is `result`; None if none is found from `start`."""

    def at(value: float) -> float:
        changed = {**values, name: value}
        for step in route:
            changed[step.name] = ways_of(step).right[0].compute(changed)
        return float(route[-1].value_kind.parts(changed[route[-1].name])[part])

    try:
        a, b = start, start * _NUDGE
        at_a, at_b = at(a), at(b)
        for _ in range(_SECANT_STEPS):
            a, at_a, b = b, at_b, _secant(a, at_a, b, at_b, result)
            if math.isclose(at_b := at(b), result, rel_tol=_SOLVED):
                return b
    except FAILURES:
        pass
    return None


def _secant(a: float, at_a: float, b: float, at_b: float, result: float) -> float:
    """In logarithms where the signs allow: a power law is then solved at once, however far off the start is."""
    if min(a * b, at_a * at_b, at_b * result) > 0:
        return b * math.pow(b / a, math.log(result / at_b) / math.log(at_b / at_a))
    return b + (result - at_b) * (b - a) / (at_b - at_a)
