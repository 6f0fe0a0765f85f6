"""Marking a paper from its log of answers, and storing what the grader said."""

from collections.abc import Sequence
from typing import NamedTuple

from app.base import clock
from app.papers.facts import answers
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Mark, Part, Try
from app.papers.facts.words import RulingKind
from app.papers.kinds import kind_of
from app.papers.kinds.base import Key
from app.papers.marks.scoring import changing_marks
from app.papers.marks.tries import penalty
from grader.scores import problem_score

_JUDGED = (
    *("position", "typed", "meaning", "verdict", "credit", "mistake", "feedback_en", "feedback_ru"),
    *("read_as", "weight", "is_choice", "needs_teacher", "penalty"),
)


class Verdicts(NamedTuple):
    """The grader's marks for one part, with what they were made against and from. They are not yet stored."""

    marks: list[Mark]
    key: Key
    answers_digest: str


def compute_marks(attempt: Attempt, typed: dict[str, Typed] | None = None) -> list[Verdicts]:
    """By the rules and keys as they now stand. It is slow, so call it before taking any lock."""
    typed = answers.latest(attempt.id) if typed is None else typed
    return [mark_part(part, typed) for part in attempt.parts]


def mark_part(
    part: Part, typed: dict[str, Typed], reveal: bool = True, key: Key | None = None, tries: Sequence[Try] | None = None
) -> Verdicts:
    """A preview gives another `key`, and the `tries` as that key would judge them."""
    kind, own, key = kind_of(part.entry), answers.of_part(typed, part.position), key or Key.of(part.entry)
    by_key = {each: kind.mark(part, own, reveal, each) for each in (key, *_earlier_keys(part, key))}
    best = max(by_key, key=lambda each: _score(by_key[each]))
    for position, mark in enumerate(by_key[best]):
        mark.position = position
        # Only a try needs to know what an answer means.
        mark.meaning = kind.meaning(part, mark.step, own) if part.attempt.assignment.checks else ""
        mark.penalty = penalty(part.tries if tries is None else tries, mark, part.attempt.assignment.try_penalty)
    return Verdicts(by_key[best], best, answers.digest_of(own))


def store_marks(attempt: Attempt, verdicts: Sequence[Verdicts], reason: str) -> None:
    with changing_marks(attempt, reason):
        for part, fresh in zip(attempt.parts, verdicts, strict=True):
            renew_marks(part, fresh)
        attempt.marked_at, attempt.marking_failed_at = clock.now(), None


def renew_marks(part: Part, fresh: Verdicts) -> None:
    """Update the rows in place, so that appeals stay. Call it inside `changing_marks`."""
    stored = {mark.step: mark for mark in part.marks}
    part.marks = [_renew(stored[mark.step], mark) if mark.step in stored else mark for mark in fresh.marks]
    (part.key_digest, part.tolerance), part.answers_digest = fresh.key, fresh.answers_digest


def _renew(stored: Mark, fresh: Mark) -> Mark:
    for name in _JUDGED:
        setattr(stored, name, getattr(fresh, name))
    return stored


def _earlier_keys(part: Part, key: Key) -> list[Key]:
    """Nobody loses marks for following a text that was corrected while they worked."""
    rulings = (ruling for ruling in part.rulings if ruling.kind == RulingKind.EARLIER_KEY and not ruling.withdrawn_at)
    return [key._replace(digest=ruling.about) for ruling in rulings]


def _score(marks: Sequence[Mark]) -> float:
    steps, choices = [m for m in marks if not m.is_choice], [m for m in marks if m.is_choice]
    return problem_score([m.credit for m in steps], [m.credit for m in choices], [m.weight for m in steps])
