"""A student who did not iterate: one pass of a loop, from a value that is far from its result."""

from collections.abc import Iterator
from dataclasses import replace

from grader.answers.holding import Held, explained
from grader.marking.explaining.loops import Loop, around, closeness
from grader.marking.judging.routes import implied, route_to
from grader.marking.judging.walk import Walk
from grader.marking.spans import attempt
from grader.mistakes.slip import named
from grader.mistakes.stopped_early import STOPPED_EARLY
from problems.model import Step

_MOST_WITNESSES = 3
_FORESEEN_GUESSES = 2  # the right value, and the problem's own first guess


def proposal(loop: Loop, best: Walk) -> Walk | None:
    """A pass that explains the wrong steps of the best one, if there is any."""
    (assumed, *more), slips = loop.block.assumed, loop.slips(best)
    if more or not slips:
        return None
    return _after_a_slip(loop, best, assumed, slips) or _as_the_slip(loop, best, assumed, slips)


def _after_a_slip(loop: Loop, best: Walk, assumed: Step, slips: list[Step]) -> Walk | None:
    """After a slip the loop may never settle, so a pass from any value costs nothing more."""
    if len(slips) <= loop.fewest_slips:
        return None
    usual = around(best.paper.reference[assumed.name], closeness(assumed))
    # A value implied by one wrong step explains that step by itself, which will do only if no value settles.
    witnesses = 2 if loop.fewest_slips or loop.settles() else 1
    for place, guess in enumerate((usual, *_far_guesses(loop, best, assumed, slips, witnesses))):
        trial = loop.one_pass({assumed.name: guess})
        saved = 1 if place < _FORESEEN_GUESSES else witnesses
        if loop.fewest_slips <= len(loop.slips(trial)) <= len(slips) - saved:
            return trial
    return None


def _as_the_slip(loop: Loop, best: Walk, assumed: Step, slips: list[Step]) -> Walk | None:
    """Stopping is itself one slip, charged at the first step that shows it."""
    first = slips[0]
    for guess in _far_guesses(loop, best, assumed, slips, witnesses=2):
        trial = loop.one_pass({assumed.name: guess}, blamed=first)
        finding, entry = trial.findings[first.name], best.paper.entries[first.name]
        is_better = len(loop.slips(trial)) < max(len(slips), 2)
        if is_better and not first.is_exact and explained(first, entry, finding.expected):
            finding.slip = replace(STOPPED_EARLY, what=named(assumed))
            return replace(trial, supposed=best.supposed)
    return None


def _far_guesses(loop: Loop, best: Walk, assumed: Step, slips: list[Step], witnesses: int) -> Iterator[Held]:
    """The problem's own first guess, then the value that each wrong step implies, given so many wrong steps."""
    assert assumed.assumption
    if (start := attempt(assumed.assumption.start.compute, best.own.values)) is None:
        return
    yield start, ()
    paper = best.paper
    unseen = {step.name for step in loop.block.steps} - paper.entries.keys() - {assumed.name}
    numbers = [step for step in slips if not step.value_kind.is_compound]
    for step in numbers[:_MOST_WITNESSES] if len(slips) >= witnesses else ():
        route, values = route_to(paper.problem, step, unseen.__contains__), best.world_of(step.name).values
        if (guess := implied(route, values, assumed.name, paper.entries[step.name].value, start)) is not None:
            yield around(guess, closeness(assumed))
