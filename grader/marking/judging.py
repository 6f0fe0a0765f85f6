"""One step of a walk: is the answer right, rightly carried on from a slip, or wrong?"""

import math
from dataclasses import dataclass

from grader.marking.entries import Entry
from grader.marking.expecting import Held, as_typed, expect, explained, unseen
from grader.marking.magnifying import falls_between
from grader.marking.paper import is_same
from grader.marking.picks import truths
from grader.marking.spans import Span, World, attempt, point
from grader.marking.walk import Finding, Standing, Walk
from grader.marking.ways import ways_of
from problems.model import Step
from problems.precision import SAFE_DIGITS

_BELIEVABLE_COUNT = 3


def judge(walk: Walk, step: Step) -> None:
    paper, entry = walk.paper, walk.paper.entries.get(step.name)
    sources = walk.sources_of(ways_of(step).inputs)
    clean = expect(paper, step, walk.clean, entry)
    own = expect(paper, step, walk.own, entry) if sources else clean
    case = _Case(walk, step, sources, clean, own)
    is_absent = paper.reference[step.name] is None
    if entry is None or (is_absent and not clean and not own):
        walk.findings[step.name] = case.without_answer(is_absent)
    else:
        walk.findings[step.name] = case.right(entry) or case.follows(entry) or case.wrong(entry)


@dataclass(slots=True)
class _Case:
    walk: Walk
    step: Step
    sources: frozenset[str]
    clean: list[Span]
    own: list[Span]

    def without_answer(self, is_absent: bool) -> Finding:
        is_spared = not is_absent and self._is_ruled_out(self.walk.own)
        standing = Standing.ABSENT if is_absent else Standing.SPARED if is_spared else Standing.EMPTY
        sources = frozenset() if is_spared and self._is_ruled_out(self.walk.clean) else self.sources
        self._compute_instead()
        return Finding(standing, sources)

    def right(self, entry: Entry) -> Finding | None:
        paper, step = self.walk.paper, self.step
        if step.name in self.walk.blamed:
            return None
        reference = [] if paper.reference[step.name] is None else [point(paper.reference[step.name])]
        has_drifted = not paper.agrees(step, entry, reference)
        if has_drifted and (not self._comes_from(self.walk.clean, self.clean, entry) or self._was_moved(entry)):
            if not step.is_exact:
                return None
            reference = expect(paper, step, World(dict(paper.reference)), entry)
            if not paper.agrees(step, entry, reference):
                return None
        if step.is_exact:
            self.walk.hold(step.name, _snapped(entry, self.clean + reference))
            return Finding(Standing.RIGHT, has_drifted=has_drifted)
        return self._right_number(entry, reference, has_drifted)

    def follows(self, entry: Entry) -> Finding | None:
        walk, step = self.walk, self.step
        if not self.sources or step.name in walk.blamed or self._is_filler(entry):
            return None
        if not self._comes_from(walk.own, self.own, entry):
            return None
        own = _snapped(entry, self.own) if step.is_exact else explained(step, entry, self.own) or as_typed(step, entry)
        walk.hold(step.name, own, self._without_slips(entry), self.sources)
        return Finding(Standing.FOLLOWS, self.sources)

    def wrong(self, entry: Entry) -> Finding:
        walk, step = self.walk, self.step
        world = walk.own if self.own else walk.clean
        finding = Finding(Standing.WRONG, self.sources, expected=self.own or self.clean, world=world.copy())
        if step.name in walk.dropped or self._is_junk(entry, finding.expected):
            self._compute_instead()
        else:
            walk.hold(step.name, as_typed(step, entry), self._without_slips(entry), frozenset([step.name]))
        return finding

    def _comes_from(self, world: World, spans: list[Span], entry: Entry) -> bool:
        paper, step = self.walk.paper, self.step
        return paper.agrees(step, entry, spans) and not falls_between(paper, step, world, spans, self.walk.findings)

    def _was_moved(self, entry: Entry) -> bool:
        """Whether a slip explains the answer better than the rounding that could also have led there."""
        paper, step = self.walk.paper, self.step
        if not self.sources or self.walk.gives_benefit_of_doubt or self._is_filler(entry):
            return False
        right = self.clean[0].value
        if paper.agrees(step, entry, [point(right)]) or not self._comes_from(self.walk.own, self.own, entry):
            return False
        return step.is_exact or abs(entry.value - self.own[0].value) < abs(entry.value - right)

    def _right_number(self, entry: Entry, reference: list[Span], has_drifted: bool) -> Finding:
        walk, step = self.walk, self.step
        honest = explained(step, entry, self.clean + reference)
        carried = explained(step, entry, self.own) if self.sources else None
        if carried and not honest:  # a slip has moved it, though not yet past the tolerance
            walk.hold(step.name, carried, self._without_slips(entry), self.sources)
            return Finding(Standing.RIGHT, self.sources, has_drifted=has_drifted)
        if honest and carried:
            ends = honest[1] + carried[1]
            honest = entry.value, (min(ends), max(ends))
        walk.hold(step.name, honest or as_typed(step, entry))
        worked = self.clean + reference + (self.own if carried else []) if honest else []
        return Finding(Standing.RIGHT, is_unexplained=not honest, has_drifted=has_drifted, worked=worked)

    def _compute_instead(self) -> None:
        clean = self._without_slips(None)
        is_own = self.sources and (self.own or self._is_ruled_out(self.walk.own))
        self.walk.hold(self.step.name, unseen(self.step, self.own) if is_own else clean, clean, self.sources)

    def _without_slips(self, entry: Entry | None) -> Held:
        if not self.clean and not self._is_ruled_out(self.walk.clean):
            return self.walk.paper.reference[self.step.name], ()
        return unseen(self.step, self.clean, max(SAFE_DIGITS, entry.digits) if entry else SAFE_DIGITS)

    def _is_ruled_out(self, world: World) -> bool:
        return bool(self.step.only_if and truths(self.walk.paper, self.step.only_if, world)[:1] == [False])

    def _is_filler(self, entry: Entry) -> bool:
        return not self.step.options and entry.reading.number.value == self.walk.paper.filler

    def _is_junk(self, entry: Entry, expected: list[Span]) -> bool:
        """A filler, or a 0 or a 1 that no slip would give."""
        step, number = self.step, entry.reading.number.value
        if step.options or self._is_filler(entry):
            return not step.options
        if number not in (0, 1) or not expected:
            return False
        if any(attempt(path.formula.compute, self.walk.own.values) == entry.value for path in step.known_paths):
            return False
        size = abs(entry.unit.from_si(expected[0].value))
        if number == 0 or size == 0:
            return number == 0 and not (step.is_exact and size <= _BELIEVABLE_COUNT)
        decades = abs(math.log10(size))
        return decades > 1 and not math.isclose(decades, round(decades), abs_tol=0.005)


def _snapped(entry: Entry, spans: list[Span]) -> Held:
    return next(span.value for span in spans if is_same(entry, span.value)), ()
