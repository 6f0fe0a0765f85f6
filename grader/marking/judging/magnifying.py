"""Where a step magnifies rounding, honest work gives a few separate results and nothing in between."""

from collections.abc import Mapping
from itertools import product

from grader.answers.constants import FACTOR_SLACK, is_ragged
from grader.answers.entries import Entry
from grader.answers.holding import Held, unseen
from grader.answers.spans import Span, point
from grader.marking.judging.expecting import expect
from grader.marking.judging.walk import Finding
from grader.marking.judging.ways import ways_of
from grader.marking.paper import Paper
from grader.marking.spans import World
from problems.model import Step

_MOST_INPUTS = 4


def falls_between(paper: Paper, step: Step, world: World, spans: list[Span], findings: Mapping[str, Finding]) -> bool:
    """Whether the answer comes neither from each earlier number as typed, nor from the digits behind it."""
    entry = paper.entries[step.name]
    if step.is_exact or paper.agrees(step, entry, [point(span.value) for span in spans]):
        return False
    worked = (name for name in sorted(ways_of(step).inputs & findings.keys()) if findings[name].worked)
    names = [name for name in worked if not paper.entries[name].whole][:_MOST_INPUTS]
    units = [paper.entries[name].unit for name in names]
    # Joules less calories: the factor that the student took shifts the result by any amount.
    if any(a.dimension == b.dimension and is_ragged(a.factor) != is_ragged(b.factor) for a, b in product(units, units)):
        return False
    alternatives = [_carried(paper.problem.steps[name], paper.entries[name], findings[name].worked) for name in names]
    trial = world.copy()
    for holdings in product(*alternatives):
        for name, held in zip(names, holdings, strict=True):
            trial.hold(name, *held)
        if paper.agrees(step, entry, expect(paper, step, trial, entry)):
            return False
    return True


def _carried(step: Step, entry: Entry, worked: list[Span]) -> tuple[Held, Held]:
    """The number as typed, and the value behind it with at least one more digit.

    A rounded conversion factor is left out of the second: it moves both sides of a difference alike.
    """
    typed, digit, share = entry.value, entry.last_digit, ways_of(step).right[0].slack[0]
    ends: list[float] = []
    for value, least, most in worked:
        span = Span(value, min(least + abs(value) * share, value), max(most - abs(value) * share, value))
        if abs(span.nearest(typed) - typed) <= digit + abs(typed) * FACTOR_SLACK:
            low, high = span.nearest(typed - digit / 2), span.nearest(typed + digit / 2)
            ends += (low - digit / 20, high + digit / 20, *unseen(step, [Span(low, low, high)], entry.digits + 1)[1])
    ends = ends or [typed - digit / 2, typed + digit / 2]
    return (typed, ()), (ends[0], (min(ends), max(ends)))
