"""One given taken wrongly throughout, whether misread or left unconverted, is one slip."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.answers.holding import Held, unseen
from grader.marking.judging.expecting import expect
from grader.marking.judging.routes import implied, route_to
from grader.marking.judging.walk import Diagnosis, Standing, Walk
from grader.marking.judging.ways import earlier_names, ways_of
from grader.mistakes.early_rounding import EARLY_ROUNDING
from grader.mistakes.misread_given import MISREAD_GIVEN
from grader.mistakes.slip import named
from grader.mistakes.stopped_early import STOPPED_EARLY
from problems.model import Step
from problems.steps.reading import MISPRINT

# Any one wrong number implies some value of a given, so a second has to bear it out.
_FEWEST_WITNESSES = 2
# On a paper copied from another variant, some pair of wrong numbers nearly always fits.
_MOST_OTHER_SLIPS = 1
_MOST_PARTS = 4
_HALVINGS = 6
_NO_MISREADINGS = (MISPRINT, EARLY_ROUNDING.mistake, STOPPED_EARLY.mistake)


def suspects(walk: Walk) -> list[str]:
    wrong, problem = _wrong(walk), walk.paper.problem
    if len(wrong) < _FEWEST_WITNESSES or walk.paper.fillers:
        return []
    return [name for name, given in problem.givens.items() if not (given.options or given.value_kind.is_compound)]


def proposal(walk: Walk, given: str) -> Walk | None:
    """Every number that is worked from the given must agree with the one wrong value."""
    paper, wrong, earlier = walk.paper, _wrong(walk), earlier_names(walk.paper.problem)
    if walk.misread or sum(given not in earlier[name] for name in wrong) > _MOST_OTHER_SLIPS:
        return None
    routes = {name: _route(walk, name) for name in paper.problem.steps if name in paper.entries}
    users = [name for name, route in routes.items() if any(given in ways_of(step).inputs for step in route)]
    numbers = [name for name in users if not routes[name][-1].is_exact]
    witnesses = [routes[name] for name in numbers if name in wrong and paper.entries[name].value]
    if len(witnesses) < _FEWEST_WITNESSES:
        return None
    for held in _implied_values(walk, given, witnesses[:_FEWEST_WITNESSES]):
        fitting = [name for name in users if _fits(walk, routes[name], given, held)]
        explained = [name for name in fitting if name in wrong]
        is_enough = set(numbers) <= set(fitting) and len(wrong) - len(explained) <= _MOST_OTHER_SLIPS
        if is_enough and _one_value_fits(walk, [routes[name] for name in numbers], given, *held[1]):
            slip = replace(MISREAD_GIVEN, what=named(paper.problem.givens[given]))
            return replace(walk, misread=given).charging_once(explained, Diagnosis(slip, is_sure=False))
    return None


def _wrong(walk: Walk) -> set[str]:
    wrong = set(walk.standing(Standing.WRONG)) - walk.charged_at.keys()
    return {name for name in wrong if walk.mistake(name) not in _NO_MISREADINGS}


def _route(walk: Walk, name: str) -> list[Step]:
    problem, entries, values = walk.paper.problem, walk.paper.entries, walk.own.values
    return route_to(problem, problem.steps[name], lambda each: each not in entries and values[each] is not None)


def _implied_values(walk: Walk, given: str, routes: Sequence[Sequence[Step]]) -> Iterator[Held]:
    for route in routes:
        entry, values = walk.paper.entries[route[-1].name], walk.world_of(route[-1].name).values
        for place, part in enumerate(entry.parts[:_MOST_PARTS] if entry.whole else [entry]):
            if values[given] and (value := implied(route, values, given, part.value, values[given], place)) is not None:
                rounded = implied(route, values, given, part.value + part.last_digit / 2, value, place) or value
                yield value, (rounded, 2 * value - rounded)


def _one_value_fits(
    walk: Walk, routes: Sequence[Sequence[Step]], given: str, start: float, end: float, halvings: int = _HALVINGS
) -> bool:
    """A rounded number implies a range of the given. The steps must fit at one place in it, not each at its own."""
    if not halvings:
        return True
    middle = (start + end) / 2
    return any(
        all(_fits(walk, route, given, (sum(half) / 2, half)) for route in routes)
        and _one_value_fits(walk, routes, given, *half, halvings - 1)
        for half in ((start, middle), (middle, end))
    )


def _fits(walk: Walk, route: Sequence[Step], given: str, held: Held) -> bool:
    paper, last = walk.paper, route[-1]
    world, entry = walk.world_of(last.name).copy(), paper.entries[last.name]
    world.hold(given, *held)
    for step in route[:-1]:
        world.hold(step.name, *unseen(step, expect(paper, step, world)))
    return paper.agrees(last, entry, expect(paper, last, world, entry))
