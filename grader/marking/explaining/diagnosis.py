"""Naming the slip behind a wrong answer: only one that reproduces the student's number."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from grader.answers.entries import Entry
from grader.answers.formulas import letters_of
from grader.answers.holding import is_same, unseen
from grader.answers.kinds import answer_kind
from grader.answers.spans import Span, paired, point
from grader.marking.judging.expecting import expect, reachable
from grader.marking.judging.routes import carried_on, route_to
from grader.marking.judging.walk import Diagnosis, Finding
from grader.marking.judging.ways import ways_of
from grader.marking.paper import Paper
from grader.marking.spans import World, attempt, spread, spread_by_parts
from grader.mistakes import Slip, misprints_of, slips_of
from grader.mistakes.early_rounding import early_rounding, is_early_rounding
from grader.mistakes.in_formula import slips_in_formula
from problems.formulas.variables import Expression
from problems.model import Problem, Step
from problems.precision import SAFE_DIGITS

Rules = Callable[[Problem, Step], Sequence[Slip]]

# Only a slip that lands this near is worth working out with all its rounding.
_NEAR = 0.1
_MOST_UNSEEN_STEPS = 3
_TO_THE_DIGIT = 1e-6
_CONSTANTS = 0.001
_WIDEST_DIGIT = 0.01


def diagnose(paper: Paper, name: str, finding: Finding, rules: Rules = slips_of) -> Diagnosis | None:
    if finding.slip:
        return Diagnosis(finding.slip)
    step, entry, world = paper.problem.steps[name], paper.entries[name], finding.world
    assert world
    route = route_to(paper.problem, step, lambda each: each not in paper.entries and world.values[each] is not None)
    case = _Case(paper, entry, world, route)
    if misprint := next(case.followed_misprints(), None):
        return Diagnosis(misprint)
    if _is_rounded_early(paper, step, entry, finding.expected):
        return Diagnosis(early_rounding(paper.safe_digits(step)))
    if entry.fault or entry.number == 0 or name in paper.fillers:
        return None
    for place in range(len(route))[::-1][: 1 if step.is_exact else 1 + _MOST_UNSEEN_STEPS]:
        if slips := case.slips_at(place, rules):
            right, kind = paper.reference[name], answer_kind(step)
            if route[place] is step and right is not None:
                slips = [
                    slip for slip in slips if slip.is_authors or kind.may_be_named(step, entry, right, slip.mistake)
                ]
            if not slips:
                return None
            is_telling = bool(entry.whole) or entry.reading.number.digits >= SAFE_DIGITS
            is_sure = is_telling and len({slip.mistake for slip in slips}) == 1
            return Diagnosis(slips[0], is_sure, None if route[place] is step else route[place].name)
    if isinstance(entry.value, Expression) and finding.expected and not finding.is_junk:
        symbols, right = letters_of(paper.problem, step).symbols, finding.expected[0].value.tree
        return Diagnosis.among(slips_in_formula(paper.problem, step, right, entry.value.tree, symbols))
    return None


def _is_rounded_early(paper: Paper, step: Step, entry: Entry, expected: list[Span]) -> bool:
    """Each part is a right rounding, and some have too few digits. Digits that are asked for get no such mercy."""
    for span in () if step.is_exact or step.significant_digits or entry.fault else expected:
        off = [(typed, part) for typed, part in paired(step, entry, span) if typed.value != part.value]
        is_short = any(typed.digits < paper.safe_digits(step) for typed, _ in off)
        if is_short and all(is_early_rounding(typed.value, typed.unit, typed.digits, [part]) for typed, part in off):
            return True
    return False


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

    def slips_at(self, place: int, rules: Rules) -> list[Slip]:
        """Those that give the number as it stands or, failing that, with some rounding on the way."""
        step, entry, at = self.route[-1], self.entry, self.route[place]
        onward = self.route[place:]
        results = [(slip, carried_on(slip, onward, self.world.values)) for slip in rules(self.paper.problem, at)]
        if step.is_exact:
            return [slip for slip, result in results if result is not None and is_same(entry, result)]
        if entry.whole:  # several numbers at once seldom agree by chance, so the step's own tolerance will do
            return [
                slip
                for slip, result in results
                if result is not None and self.paper.agrees(step, entry, [point(result)])
            ]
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
        kind = ways_of(step).right[0].kind
        span = spread_by_parts(kind, slip.compute, inputs, world) if kind else spread(slip.compute, inputs, world)
        if span is None or kind:
            return [span] if span else []
        # The rounded constants and rates of the right formula move a slip's result by about the same share.
        right = attempt(step.formula.compute, world.values)
        usual = [attempt(compute, world.values) for compute in ways_of(step).right[0].usual] if right else []
        shifts = [(span.value - step.unit.offset) * (moved / right - 1) for moved in usual if moved is not None]
        down, up = sum(min(shift, 0) for shift in shifts), sum(max(shift, 0) for shift in shifts)
        return [Span(span.value, span.low + down, span.high + up)]
