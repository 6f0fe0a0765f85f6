"""One given taken wrongly throughout, whether misread or left unconverted, is one slip."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from grader.marking.expecting import Held, expect, unseen
from grader.marking.paper import Paper
from grader.marking.routes import implied, route_to
from grader.marking.spans import World
from grader.marking.walk import Walk
from grader.marking.ways import ways_of
from problems.model import Given, Step

# Any one wrong number implies some value of a given, so a second has to bear it out.
_FEWEST_WITNESSES = 2
# On a paper copied from another variant, some pair of wrong numbers nearly always fits.
_MOST_OTHER_SLIPS = 1


class Misreading(NamedTuple):
    """`steps` are the wrong ones that it explains, in order."""

    given: Given
    steps: list[str]


def misreading(walk: Walk, wrong: Collection[str]) -> Misreading | None:
    """Among these wrong steps. Every number that is worked from the given must agree with the one wrong value."""
    paper = walk.paper
    if len(wrong) < _FEWEST_WITNESSES or paper.filler is not None:
        return None
    routes = {name: _route(walk, step) for name, step in paper.problem.steps.items() if name in paper.entries}
    inputs = {name: {each for step in route for each in ways_of(step).inputs} for name, route in routes.items()}
    for given in paper.problem.givens.values():
        users = [name for name in routes if given.name in inputs[name]]
        numbers = [name for name in users if not routes[name][-1].is_exact]
        witnesses = [routes[name] for name in numbers if name in wrong and paper.entries[name].value]
        if given.options or len(witnesses) < _FEWEST_WITNESSES:
            continue
        for held in _implied_values(walk, given, witnesses[:_FEWEST_WITNESSES]):
            fitting = [name for name in users if _fits(paper, routes[name], _world(walk, name), given, held)]
            explained = [name for name in fitting if name in wrong]
            if set(numbers) <= set(fitting) and len(wrong) - len(explained) <= _MOST_OTHER_SLIPS:
                return Misreading(given, explained)
    return None


def _route(walk: Walk, step: Step) -> list[Step]:
    entries, values = walk.paper.entries, walk.own.values
    return route_to(walk.paper.problem, step, lambda name: name not in entries and values[name] is not None)


def _world(walk: Walk, name: str) -> World:
    return walk.findings[name].world or walk.own


def _implied_values(walk: Walk, given: Given, routes: Sequence[Sequence[Step]]) -> Iterator[Held]:
    for route in routes:
        entry, values = walk.paper.entries[route[-1].name], _world(walk, route[-1].name).values
        right = values[given.name]
        if right and (value := implied(route, values, given.name, entry.value, right)) is not None:
            rounded = implied(route, values, given.name, entry.value + entry.last_digit / 2, value) or value
            yield value, (rounded, 2 * value - rounded)


def _fits(paper: Paper, route: Sequence[Step], world: World, given: Given, held: Held) -> bool:
    world, entry = world.copy(), paper.entries[route[-1].name]
    world.hold(given.name, *held)
    for step in route[:-1]:
        world.hold(step.name, *unseen(step, expect(paper, step, world)))
    return paper.agrees(route[-1], entry, expect(paper, route[-1], world, entry))
