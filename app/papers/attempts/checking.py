"""Checking answers before handing in, as practice and homework allow."""

from app.base import clock
from app.base.db import db
from app.papers.attempts.operations import refresh_writable, tries_left
from app.papers.facts import answers, timing
from app.papers.facts.models import Attempt, Mark, Part, Try
from app.papers.marks.marking import mark_part

# These say nothing about the value, so they use no try.
_FREE_VERDICTS = ("blank", "unreadable", "pending")


def check(attempt: Attempt, part: Part) -> None:
    """Check every filled step of a part. One check covers them all, or follow-through would hint at the rest."""
    db.lock(attempt)
    if not attempt.assignment.checks or not attempt.is_open or timing.is_overdue(attempt):
        return
    db.session.refresh(part, ["tries"])
    last = last_tries(part)
    for mark in mark_part(part, answers.latest(attempt.id), reveal=False):
        previous = last.get(mark.step)
        is_same = previous and (previous.typed, previous.verdict) == (mark.typed, mark.verdict)
        if mark.typed.strip() and mark.verdict != "blank" and not is_same:
            part.tries.append(_record(part, mark))
    refresh_writable(attempt)


def last_tries(part: Part) -> dict[str, Try]:
    return {tried.step: tried for tried in part.tries}


def _record(part: Part, mark: Mark) -> Try:
    is_wrong = mark.verdict not in (*_FREE_VERDICTS, "correct", "follow_through") and mark.credit < 1
    # An answer is charged once, and never when it was right until an earlier step changed under it.
    is_new = all((tried.step, tried.typed) != (mark.step, mark.typed) for tried in part.tries)
    return Try(
        step=mark.step,
        typed=mark.typed,
        verdict=mark.verdict,
        credit=mark.credit,
        feedback_en=mark.feedback_en,
        feedback_ru=mark.feedback_ru,
        spent=is_wrong and is_new and tries_left(part, mark.step) != 0,
        checked_at=clock.now(),
    )
