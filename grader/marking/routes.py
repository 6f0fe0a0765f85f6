"""The steps that lead to a step, and a slip carried along them."""

from collections.abc import Callable, Sequence
from typing import Any

from grader.marking.spans import attempt
from grader.marking.ways import ways_of
from grader.mistakes import Slip
from problems.formulas.nodes import Values
from problems.model import Problem, Step


def route_to(problem: Problem, step: Step, passes: Callable[[str], bool]) -> list[Step]:
    """In order, ending with the step itself. It goes back only through steps whose name `passes`."""
    wanted, route = set(ways_of(step).inputs), [step]
    steps = list(problem.steps.values())
    for earlier in reversed(steps[: steps.index(step)]):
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
        result = changed[step.name] = attempt(step.formula.compute, changed)
    return result
