"""Overrides and appeals. None commits; each takes a mark from `locked_mark`."""

from sqlalchemy import select

from app.base import clock
from app.base.db import db
from app.papers.facts.models import Mark
from app.papers.marks.audit import signed
from app.papers.marks.locking import lock_paper
from app.papers.marks.release import may_see_results
from app.papers.marks.scoring import changing_marks, earned
from app.people.identity.models import Teacher
from app.review.decisions.models import Appeal
from problems.errors import InputError


def locked_mark(mark: Mark) -> Mark:
    """The mark read afresh, with its paper locked until the commit."""
    paper = lock_paper(mark.part.attempt)
    if paper.marked_at is None or not any(mark in part.marks for part in paper.parts):
        raise InputError(
            "This paper has been reopened or marked again. Open it anew.",
            "Эту работу вернули на доработку или перепроверили. Откройте её ещё раз.",
        )
    return mark


def override(mark: Mark, credit: float | None, comment: str, teacher: Teacher) -> None:
    """A credit of None gives the step back to automatic marking."""
    with signed(teacher.name, comment), changing_marks(mark.part.attempt, "override"):
        mark.override, mark.comment = credit, comment


def can_appeal(mark: Mark) -> bool:
    is_waiting = mark.needs_teacher and mark.override is None
    return earned(mark, mark.part.attempt.follow_through_held) < 1 and not is_waiting and not mark.part.entry.dropped


def appeal_of(mark: Mark) -> Appeal | None:
    return db.session.scalar(select(Appeal).filter_by(mark_id=mark.id).execution_options(populate_existing=True))


def send_appeal(mark: Mark, text: str) -> None:
    """Sending it a second time changes nothing."""
    if appeal_of(mark):
        return
    if not (may_see_results(mark.part.attempt) and can_appeal(mark)):
        raise InputError("This step cannot be appealed now.", "На этот шаг сейчас нельзя подать апелляцию.")
    db.session.add(Appeal(mark_id=mark.id, text=text))


def answer_appeal(mark: Mark, credit: float | None, reply: str, teacher: Teacher) -> None:
    """A credit of None keeps the mark."""
    appeal = appeal_of(mark)
    if appeal is None or appeal.answered_at:
        raise InputError("This appeal has been answered already.", "На эту апелляцию уже ответили.")
    paper = mark.part.attempt
    appeal.reply, appeal.answered_at = reply, clock.now()
    if credit is not None:
        appeal.is_granted = credit > earned(mark, paper.follow_through_held)
        with signed(teacher.name, reply), changing_marks(paper, "appeal"):
            mark.override, mark.comment = credit, ""
