"""A walk through a loop: one pass, from a value that the student assumed and did not write down."""

from collections.abc import Iterator, Mapping
from typing import Any

from grader.answers.holding import Held
from grader.marking.judging.step import judge
from grader.marking.judging.walk import Standing, Walk
from grader.marking.judging.ways import ways_of
from grader.marking.spans import World, attempt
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


class Loop:
    def __init__(self, before: Walk, block: Block) -> None:
        self.before, self.block = before, block
        self.settled = self._settled(before.clean, {})
        # With right values coming in, a loop that went wrong has a slip of its own.
        inputs = frozenset(name for step in block.steps for name in step.formula.inputs)
        self.fewest_slips = 0 if before.sources_of(inputs) else 1

    def best_pass(self) -> Walk:
        """The one that finds the fewest wrong steps; of equals, the most natural."""
        result, assumed_steps, trials = self._own_result(), self.block.assumed, []
        if all(_is_believable(step, result[step.name][0], self.settled[step.name][0]) for step in assumed_steps):
            honest = self.one_pass(result, is_honest=True)
            trials += [] if any(_is_off(honest, step) for step in assumed_steps) else [honest]
        for assumed in self._likely_assumptions(result):
            if any(len(self.slips(trial)) <= self.fewest_slips for trial in trials):
                break
            trials.append(self.one_pass(assumed))
        return min(trials, key=lambda trial: len(self.slips(trial)))

    def one_pass(self, assumed: Assumed, *, is_honest: bool = False, blamed: Step | None = None) -> Walk:
        trial = self.before.copy()
        if blamed:
            trial.supposed = trial.supposed.blaming(blamed.name)
        for name, held in assumed.items():
            is_right = is_honest or assumed is self.settled
            trial.hold(name, held, self.settled[name], frozenset([] if is_right else [name]))
        for step in self.block.steps:
            judge(trial, step)
        return trial

    def slips(self, walk: Walk) -> list[Step]:
        return [step for step in self.block.steps if walk.findings[step.name].standing is Standing.WRONG]

    def settles(self) -> bool:
        """From the student's own values, before a person would give up."""
        return self._iterated(self.before.own, {}, _PATIENCE)[1]

    def _likely_assumptions(self, result: Assumed) -> Iterator[Assumed]:
        yield result  # iterated on, slip and all
        yield self.settled  # slipped, and did not go round again
        yield self._settled(self.before.own, {})  # the same, after another slip before the loop

    def _own_result(self) -> Assumed:
        """Around the result as typed or, where it is not, as the typed steps give it."""
        entries = self.before.paper.entries
        typed = {step.name: entries[step.name].value for step in self.block.steps if step.name in entries}
        is_whole = all(step.name in typed for step in self.block.assumed)
        result = {} if is_whole else dict(self._settled(self.before.own, typed))
        for step in self.block.assumed:
            if entry := entries.get(step.name):
                result[step.name] = around(entry.value, closeness(step) + min(entry.last_digit / 2, closeness(step)))
        return result

    def _settled(self, world: World, fixed: Mapping[str, Any]) -> Assumed:
        values, _ = self._iterated(world, fixed, _PASSES)
        steps = self.block.assumed
        return {step.name: around(values[step.name], closeness(step) * _UNSEEN_CLOSENESS) for step in steps}

    def _iterated(self, world: World, fixed: Mapping[str, Any], passes: int) -> tuple[Values, bool]:
        """The values after the last pass, and whether they have settled."""
        reference, steps = self.before.paper.reference, self.block.steps
        values = world.values | {step.name: reference[step.name] for step in steps} | dict(fixed)
        free = [step for step in steps if step.name not in fixed and reference[step.name] is not None]
        for _ in range(passes):
            before = [(step, values[step.name]) for step in self.block.assumed if step in free]
            for step in free:
                if (value := attempt(ways_of(step).right[0].compute, values)) is not None:
                    values[step.name] = value
            if all(abs(values[step.name] - value) <= _SETTLED * closeness(step) for step, value in before):
                return values, True
        return values, False


def around(value: float | None, within: float) -> Held:
    return (None, ()) if value is None else (value, (value - within, value + within))


def closeness(step: Step) -> float:
    assert step.assumption
    return step.assumption.within


def _is_off(walk: Walk, step: Step) -> bool:
    """Whether a slip has moved an assumed step, so that what was assumed is no right value either."""
    standing = walk.findings[step.name].standing
    return standing is Standing.WRONG or (standing is not Standing.RIGHT and step.name in walk.sources)


def _is_believable(step: Step, own: float | None, right: float | None) -> bool:
    """Whether rounding alone could lead there. Far away, a loop may have a second, senseless solution."""
    if own is None or right is None:
        return own is right
    return abs(own - right) <= max(_MOST_CLOSENESSES * closeness(step), _MOST_DRIFT * abs(right - step.unit.offset))
