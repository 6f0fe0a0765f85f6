"""Marking a paper from its log of answers, and storing the marks."""

from collections.abc import Sequence

from app.base import clock
from app.papers.facts import answers, timing
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Mark, Part
from app.papers.kinds import kind_of
from app.papers.marks.scoring import changing_marks

_COMPUTED = (
    *("position", "typed", "verdict", "credit", "mistake", "feedback_en", "feedback_ru"),
    *("read_as", "is_choice", "needs_teacher", "penalty"),
)


def compute_marks(attempt: Attempt, typed: dict[str, Typed] | None = None) -> list[list[Mark]]:
    """Fresh marks for each part, by the rules and keys as they now stand. Nothing is stored."""
    typed = answers.latest(attempt.id) if typed is None else typed
    return [mark_part(part, typed, reveal=True) for part in attempt.parts]


def mark_part(part: Part, typed: dict[str, Typed], reveal: bool) -> list[Mark]:
    marks = kind_of(part.entry).mark(part, answers.of_part(typed, part.position), reveal)
    for position, mark in enumerate(marks):
        # A try at the answer that was handed in is not an earlier try.
        wrong = sum(tried.spent and tried.step == mark.step and tried.typed != mark.typed for tried in part.tries)
        mark.position, mark.penalty = position, min(1.0, wrong * part.attempt.assignment.try_penalty)
    return marks


def store_marks(attempt: Attempt, marks: Sequence[Sequence[Mark]], reason: str) -> None:
    with changing_marks(attempt, reason):
        for part, fresh in zip(attempt.parts, marks, strict=True):
            renew_marks(part, fresh)
        attempt.late_share = timing.late_share(attempt)
        attempt.marked_at, attempt.marking_failed_at = clock.now(), None


def renew_marks(part: Part, fresh: Sequence[Mark]) -> None:
    """Update the rows in place, so that overrides and appeals stay. Call it inside `changing_marks`."""
    stored = {mark.step: mark for mark in part.marks}
    part.marks = [_renew(stored[mark.step], mark) if mark.step in stored else mark for mark in fresh]


def _renew(stored: Mark, fresh: Mark) -> Mark:
    if stored.typed != fresh.typed:
        # The teacher's word was about another answer.
        stored.override, stored.comment = None, ""
    for name in _COMPUTED:
        setattr(stored, name, getattr(fresh, name))
    return stored
