"""What a student who did not iterate may have assumed."""

from collections.abc import Iterator, Sequence

from grader.marking.expecting import Held
from grader.marking.routes import implied, route_to
from grader.marking.spans import attempt
from grader.marking.walk import Walk
from problems.model import Block, Step

_MOST_WITNESSES = 3


def far_guesses(walk: Walk, loop: Block, slips: Sequence[Step], witnesses: int = 2) -> Iterator[Held]:
    """The problem's own first guess, then the value that each wrong step implies.

    Any lone wrong number implies some value, so as a rule that is tried only where a second one can bear it out.
    """
    paper, assumed = walk.paper, loop.assumed[0]
    assert assumed.assumption
    within = assumed.assumption.within
    if (start := attempt(assumed.assumption.start.compute, walk.own.values)) is None:
        return
    yield start, ()
    unseen = {step.name for step in loop.steps} - paper.entries.keys() - {assumed.name}
    for step in slips[:_MOST_WITNESSES] if len(slips) >= witnesses else ():
        world = walk.findings[step.name].world
        assert world
        route = route_to(paper.problem, step, unseen.__contains__)
        if (guess := implied(route, world.values, assumed.name, paper.entries[step.name].value, start)) is not None:
            yield guess, (guess - within, guess + within)
