"""One step of a walk: is the answer right, rightly carried on from a slip, or wrong?"""

from dataclasses import dataclass

from grader.answers.entries import Entry
from grader.answers.holding import Held, as_typed, either, explained, is_nearer, unseen
from grader.answers.spans import Span, point
from grader.marking import junk
from grader.marking.judging.expecting import expect, truths
from grader.marking.judging.magnifying import falls_between
from grader.marking.judging.walk import Finding, Standing, Walk
from grader.marking.judging.ways import ways_of
from grader.marking.spans import World
from problems.model import Step
from problems.precision import SAFE_DIGITS


def judge(walk: Walk, step: Step) -> None:
    paper, entry = walk.paper, walk.paper.entries.get(step.name)
    own_way = walk.supposed.instead.get(step.name, step)
    sources = walk.sources_of(ways_of(own_way).inputs)
    clean = expect(paper, step, walk.clean, entry)
    own = expect(paper, own_way, walk.own, entry) if sources else clean
    case = _Case(walk, step, sources, clean, own)
    is_absent = paper.reference[step.name] is None
    if entry is None or (is_absent and not clean and not own):
        walk.findings[step.name] = case.without_answer(is_absent)
    else:
        walk.findings[step.name] = case.right(entry) or case.follows(entry) or case.wrong(entry)


@dataclass(slots=True)
class _Case:
    """`clean` is what the step comes to without the student's slips, and `own` with those in `sources`."""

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
        if step.name in self.walk.supposed.blamed:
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
            self.walk.hold(step.name, explained(step, entry, self.clean + reference) or as_typed(step, entry))
            return Finding(Standing.RIGHT, has_drifted=has_drifted)
        return self._right_number(entry, reference, has_drifted)

    def follows(self, entry: Entry) -> Finding | None:
        walk, step = self.walk, self.step
        if not self.sources or step.name in walk.supposed.blamed or step.name in walk.paper.fillers:
            return None
        if not self._comes_from(walk.own, self.own, entry):
            return None
        own = explained(step, entry, self.own) or as_typed(step, entry)
        walk.hold(step.name, own, self._without_slips(entry), self.sources)
        return Finding(Standing.FOLLOWS, self.sources)

    def wrong(self, entry: Entry) -> Finding:
        walk, step = self.walk, self.step
        world, expected = (walk.own, self.own) if self.own else (walk.clean, self.clean)
        is_junk = step.name in walk.paper.fillers or junk.is_lazy(step, entry, expected, walk.own.values)
        finding = Finding(Standing.WRONG, self.sources, expected=expected, world=world.copy(), is_junk=is_junk)
        if is_junk or step.name in walk.supposed.dropped:
            self._compute_instead()
        else:
            walk.hold(step.name, as_typed(step, entry), self._without_slips(entry), frozenset([step.name]))
        return finding

    def _comes_from(self, world: World, spans: list[Span], entry: Entry) -> bool:
        paper, step = self.walk.paper, self.step
        step = self.walk.supposed.instead.get(step.name, step) if world is self.walk.own else step
        return paper.agrees(step, entry, spans) and not falls_between(paper, step, world, spans, self.walk.findings)

    def _was_moved(self, entry: Entry) -> bool:
        """Whether a slip explains the answer better than the rounding that could also have led there."""
        paper, step = self.walk.paper, self.step
        if not self.sources or self.walk.supposed.is_kind or step.name in paper.fillers:
            return False
        right = point(self.clean[0].value)
        if paper.agrees(step, entry, [right]) or not self._comes_from(self.walk.own, self.own, entry):
            return False
        return is_nearer(step, entry, self.own[0], than=right)

    def _right_number(self, entry: Entry, reference: list[Span], has_drifted: bool) -> Finding:
        walk, step = self.walk, self.step
        honest = explained(step, entry, self.clean + reference)
        carried = explained(step, entry, self.own) if self.sources else None
        if carried and not honest:  # a slip has moved it, though not yet past the tolerance
            walk.hold(step.name, carried, self._without_slips(entry), self.sources)
            return Finding(Standing.RIGHT, self.sources, has_drifted=has_drifted)
        if honest and carried:
            honest = either(step, honest, carried)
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
