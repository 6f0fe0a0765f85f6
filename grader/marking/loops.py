"""A walk through a loop: one pass, from a value that the student assumed and did not write down."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from grader.marking.expecting import Held, explained
from grader.marking.guesses import far_guesses
from grader.marking.judging import judge
from grader.marking.spans import World, attempt
from grader.marking.walk import Standing, Walk
from problems.formulas.nodes import Values
from problems.model import Block, Step

Assumed = Mapping[str, Held]

# A student who stops within the closeness of the result is a little further than that from where it would settle.
_UNSEEN_CLOSENESS = 1.5
_SETTLED = 0.05
_PASSES = 30
_PATIENCE = 6  # passes that a person may be expected to make
_MOST_CLOSENESSES = 3
_MOST_DRIFT = 0.1
_FORESEEN_GUESSES = 2  # the right value, and the problem's own first guess


def through_loop(walk: Walk, loop: Block) -> Walk:
    """The pass that finds the fewest wrong steps; of equals, the most natural."""
    result = _own_result(walk, loop)
    is_clean = not walk.sources_of(frozenset(name for step in loop.steps for name in step.formula.inputs))
    settled = _settled(walk, walk.clean, loop, {})
    trials = []
    if all(_is_believable(step, result[step.name][0], settled[step.name][0]) for step in loop.assumed):
        honest = _one_pass(walk, loop, result, result)
        if not any(_is_off(honest, step) for step in loop.assumed):
            if not _slips(honest, loop):
                return honest
            trials.append(honest)
    for assumed in _likely_assumptions(walk, loop, result, settled):
        # With right values coming in, a second try can only do better than two slips.
        if any(len(_slips(trial, loop)) <= is_clean for trial in trials):
            break
        trials.append(_one_pass(walk, loop, assumed, settled))
    best = min(trials, key=lambda trial: len(_slips(trial, loop)))
    return _stopped_after_slip(walk, loop, best, is_clean, settled) or _stopped_early(walk, loop, best, settled) or best


def _stopped_after_slip(walk: Walk, loop: Block, best: Walk, is_clean: bool, settled: Assumed) -> Walk | None:
    """After a slip the loop may never settle, so a pass from any value costs nothing more."""
    slips, (assumed, *more) = _slips(best, loop), loop.assumed
    if len(slips) <= is_clean or more:
        return None
    usual = _around(walk.paper.reference[assumed.name], _within(assumed))
    # A value implied by one wrong step explains that step by itself, which will do only if no value settles.
    witnesses = 2 if is_clean or _iterated(walk, walk.own, loop, {}, _PATIENCE)[1] else 1
    for place, guess in enumerate((usual, *far_guesses(best, loop, slips, witnesses))):
        trial = _one_pass(walk, loop, {assumed.name: guess}, settled)
        left = len(_slips(trial, loop))
        if is_clean <= left <= len(slips) - (1 if place < _FORESEEN_GUESSES else witnesses):
            return trial
    return None


def _stopped_early(walk: Walk, loop: Block, best: Walk, settled: Assumed) -> Walk | None:
    """One pass from a value far from its result is one slip, charged at the first step that shows it."""
    slips, (assumed, *more) = _slips(best, loop), loop.assumed
    if not slips or more:
        return None
    first = slips[0]
    for guess in far_guesses(best, loop, slips):
        trial = _one_pass(replace(walk, blamed=walk.blamed | {first.name}), loop, {assumed.name: guess}, settled)
        finding, entry = trial.findings[first.name], walk.paper.entries[first.name]
        is_better = len(_slips(trial, loop)) < max(len(slips), 2)
        if is_better and not first.is_exact and explained(first, entry, finding.expected):
            finding.assumed_too_far = assumed
            return replace(trial, blamed=walk.blamed)
    return None


def _likely_assumptions(walk: Walk, loop: Block, result: Assumed, settled: Assumed) -> Iterator[Assumed]:
    yield result  # iterated on, slip and all
    yield settled  # slipped, and did not go round again
    yield _settled(walk, walk.own, loop, {})  # the same, after another slip before the loop


def _one_pass(walk: Walk, loop: Block, own: Assumed, clean: Assumed) -> Walk:
    trial = walk.copy()
    for name in own:
        trial.hold(name, own[name], clean[name], frozenset([] if own is clean else [name]))
    for step in loop.steps:
        judge(trial, step)
    return trial


def _slips(walk: Walk, loop: Block) -> list[Step]:
    return [step for step in loop.steps if walk.findings[step.name].standing is Standing.WRONG]


def _is_off(walk: Walk, step: Step) -> bool:
    """Whether a slip has moved an assumed step, so that what was assumed is no right value either."""
    standing = walk.findings[step.name].standing
    return standing is Standing.WRONG or (standing is not Standing.RIGHT and step.name in walk.sources)


def _is_believable(step: Step, own: float | None, right: float | None) -> bool:
    """Whether rounding alone could lead there. Far away, a loop may have a second, senseless solution."""
    if own is None or right is None:
        return own is right
    return abs(own - right) <= max(_MOST_CLOSENESSES * _within(step), _MOST_DRIFT * abs(right - step.unit.offset))


def _own_result(walk: Walk, loop: Block) -> Assumed:
    """Around the result as typed or, where it is not, as the typed steps give it."""
    entries = walk.paper.entries
    typed = {step.name: entries[step.name].value for step in loop.steps if step.name in entries}
    is_whole = all(step.name in typed for step in loop.assumed)
    result = {} if is_whole else dict(_settled(walk, walk.own, loop, typed))
    for step in loop.assumed:
        if entry := entries.get(step.name):
            within = _within(step)
            result[step.name] = _around(entry.value, within + min(entry.last_digit / 2, within))
    return result


def _settled(walk: Walk, world: World, loop: Block, fixed: Mapping[str, Any]) -> Assumed:
    values, _ = _iterated(walk, world, loop, fixed, _PASSES)
    return {step.name: _around(values[step.name], _within(step) * _UNSEEN_CLOSENESS) for step in loop.assumed}


def _iterated(walk: Walk, world: World, loop: Block, fixed: Mapping[str, Any], passes: int) -> tuple[Values, bool]:
    """The values after the last pass, and whether they have settled."""
    reference = walk.paper.reference
    values = world.values | {step.name: reference[step.name] for step in loop.steps} | dict(fixed)
    free = [step for step in loop.steps if step.name not in fixed and reference[step.name] is not None]
    for _ in range(passes):
        before = [(step, values[step.name]) for step in loop.assumed if step in free]
        for step in free:
            if (value := attempt(step.formula.compute, values)) is not None:
                values[step.name] = value
        if all(abs(values[step.name] - value) <= _SETTLED * _within(step) for step, value in before):
            return values, True
    return values, False


def _around(value: float | None, closeness: float) -> Held:
    return (None, ()) if value is None else (value, (value - closeness, value + closeness))


def _within(step: Step) -> float:
    assert step.assumption
    return step.assumption.within
