"""Naming the slip behind a wrong answer: only one that reproduces the student's number."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.marking.entries import Entry
from grader.marking.expecting import expect, unseen
from grader.marking.paper import Paper, is_same
from grader.marking.picks import reachable
from grader.marking.routes import carried_on, route_to
from grader.marking.spans import Span, World, attempt, spread
from grader.marking.walk import Finding
from grader.marking.ways import ways_of
from grader.mistakes import Slip, misprints_of, slips_of
from grader.mistakes.early_rounding import EARLY_ROUNDING, is_early_rounding
from grader.mistakes.slip import named
from grader.mistakes.stopped_early import STOPPED_EARLY
from problems.model import Step
from problems.precision import SAFE_DIGITS

# Only a slip that lands this near is worth working out with all its rounding.
_NEAR = 0.1
_MOST_UNSEEN_STEPS = 3
_TO_THE_DIGIT = 1e-6
_CONSTANTS = 0.001
_WIDEST_DIGIT = 0.01


class Diagnosis(NamedTuple):
    """`is_sure` unless a slip of another kind gives the same number, or the number has too few digits to tell.

    `unseen_at` is the hidden or blank step where the slip was made, if not in the answered one.
    """

    slip: Slip
    is_sure: bool = True
    unseen_at: str | None = None


def diagnose(paper: Paper, step: Step, entry: Entry, finding: Finding) -> Diagnosis | None:
    if finding.assumed_too_far:
        return Diagnosis(replace(STOPPED_EARLY, what=named(finding.assumed_too_far)))
    world = finding.world
    assert world
    route = route_to(paper.problem, step, lambda name: name not in paper.entries and world.values[name] is not None)
    case = _Case(paper, entry, world, route)
    if misprint := next(case.followed_misprints(), None):
        return Diagnosis(misprint)
    if not step.is_exact and is_early_rounding(entry.value, entry.unit, entry.digits, finding.expected):
        return Diagnosis(EARLY_ROUNDING)
    if not step.options and entry.reading.number.value in (0, paper.filler):
        return None
    for place in range(len(route))[::-1][: 1 if step.is_exact else 1 + _MOST_UNSEEN_STEPS]:
        if slips := case.slips_at(place):
            is_sure = len({slip.mistake for slip in slips}) == 1 and entry.reading.number.digits >= SAFE_DIGITS
            return Diagnosis(slips[0], is_sure, None if route[place] is step else route[place].name)
    return None


class _Case(NamedTuple):
    paper: Paper
    entry: Entry
    world: World
    route: Sequence[Step]

    def followed_misprints(self) -> Iterator[Slip]:
        """A misprint earns credit, so it is given the same tolerance as a right answer."""
        found = [(step.name, slip) for step in self.route for slip in misprints_of(self.paper.problem, step)]
        for slip in dict.fromkeys(slip for _, slip in found):
            # One misprinted cell may be read by several steps.
            alike = {name: other for name, other in found if other.clause == slip.clause}
            for slips in ({name: slip for name, other in found if other is slip}, alike)[: len(alike)]:
                if self.paper.agrees(self.route[-1], self.entry, self._spans(slips)):
                    yield slip

    def slips_at(self, place: int) -> list[Slip]:
        """Those that give the number as it stands or, failing that, with some rounding on the way."""
        step, entry, at = self.route[-1], self.entry, self.route[place]
        onward = self.route[place:]
        results = [(slip, carried_on(slip, onward, self.world.values)) for slip in slips_of(self.paper.problem, at)]
        if step.is_exact:
            return [slip for slip, result in results if result is not None and is_same(entry, result)]
        value, size = entry.value, abs(entry.value - entry.unit.offset)
        digit = min(entry.last_digit / 2, size * _WIDEST_DIGIT) + size * 1e-9
        near = [
            (slip, result) for slip, result in results if result is not None and abs(result - value) <= size * _NEAR
        ]
        for margin in (min(size * _TO_THE_DIGIT, digit), digit):
            if found := [slip for slip, result in near if abs(result - value) <= margin]:
                return found
        margin = digit + size * _CONSTANTS
        spans = [(slip, span) for slip, _ in near for span in self._spans({at.name: slip})[:1]]
        # Where rounding could lead almost anywhere, hitting the number shows nothing.
        spans = [(slip, span) for slip, span in spans if span.high - span.low <= size * _NEAR]
        return [slip for slip, span in spans if abs(span.nearest(value) - value) <= margin]

    def _spans(self, slips: dict[str, Slip]) -> list[Span]:
        world, spans = self.world.copy(), list[Span]()
        first = next(place for place, step in enumerate(self.route) if step.name in slips)
        for step in self.route[first:]:
            slip = slips.get(step.name)
            spans = self._slipped(step, slip, world) if slip else expect(self.paper, step, world)
            world.hold(step.name, *unseen(step, spans))
        return spans

    def _slipped(self, step: Step, slip: Slip, world: World) -> list[Span]:
        inputs = sorted(ways_of(step).inputs | slip.inputs)
        if step.is_exact:
            outcomes = reachable(self.paper, lambda values: (slip.compute(values),), inputs, world)
            return [Span(outcome, outcome, outcome) for outcome in outcomes]
        span = spread(slip.compute, inputs, world)
        if span is None:
            return []
        # The rounded constants and rates of the right formula move a slip's result by about the same share.
        right = attempt(step.formula.compute, world.values)
        usual = [attempt(compute, world.values) for compute in ways_of(step).right[0].usual] if right else []
        shifts = [(span.value - step.unit.offset) * (moved / right - 1) for moved in usual if moved is not None]
        down, up = sum(min(shift, 0) for shift in shifts), sum(max(shift, 0) for shift in shifts)
        return [Span(span.value, span.low + down, span.high + up)]
