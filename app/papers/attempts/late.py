"""Answers that arrive after their paper has ended. They are kept apart, and the teacher may accept them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, func, select, update
from sqlalchemy.orm import contains_eager

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import owe
from app.papers.attempts.tasks import take_in_late
from app.papers.facts import answers, saving, timing
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, LateAnswer
from app.papers.facts.words import EndedBy
from app.papers.marks.ending import end_if_overdue
from app.people.identity.models import Student

CUT_OFF_MINUTES = 2


class Arrivals(NamedTuple):
    """One paper's late answers that would change it, by whether they can be accepted."""

    paper: Attempt
    acceptable: list[LateAnswer]
    after_cut_off: list[LateAnswer]
    after_key: list[LateAnswer]


def keep(attempt: Attempt, typed: Sequence[Typed], arrived: datetime) -> bool:
    """False if the paper has not ended, or has no room left."""
    db.lock(attempt)
    end_if_overdue(attempt)
    if attempt.submitted_at is None:
        return False
    known = {(late.field, late.stamp) for late in _of_paper(attempt)}
    sent = [answers.storable(answer, arrived) for answer in saving.fitting(typed, attempt.writable)]
    fresh = list({(a.field, a.stamp): a for a in sent if (a.field, a.stamp) not in known}.values())
    attempt.stored_bytes += saving.size_of(fresh)
    if attempt.stored_bytes > 2 * saving.MAX_PAPER_BYTES:
        db.session.rollback()
        return False
    rows = [LateAnswer(attempt=attempt, arrived_at=arrived, **answer._asdict()) for answer in fresh]
    db.session.add_all(rows)
    if rows and attempt.ended_by == EndedBy.TIME and arrived <= attempt.submitted_at + timing.GRACE:
        # They came in time, and only the server was late.
        accept(attempt.assignment, rows, author="")
    return True


def note_keys_seen(attempt: Attempt) -> None:
    """Call it before the student is shown their solutions. It commits."""
    if attempt.keys_seen_at is None:
        unseen = update(Attempt).where(Attempt.id == attempt.id, Attempt.keys_seen_at.is_(None))
        db.session.execute(unseen.values(keys_seen_at=clock.now()))
        db.session.commit()


def arrivals(assignment: Assignment, minutes: float, *which: ColumnElement[bool]) -> list[Arrivals]:
    """In list order. Those that came within `minutes` of their paper's end, and before a key, are acceptable."""
    ended = (Attempt.assignment_id == assignment.id, Attempt.submitted_at.is_not(None), *which)
    query = select(LateAnswer).join(LateAnswer.attempt).join(Attempt.student).where(*ended, LateAnswer.job_id.is_(None))
    query = query.options(contains_eager(LateAnswer.attempt).contains_eager(Attempt.student))
    query = query.execution_options(populate_existing=True)  # A paper may have ended since this request read it.
    by_paper = defaultdict(list)
    for late in db.session.scalars(query.order_by(Student.position, Attempt.id, LateAnswer.stamp)):
        by_paper[late.attempt].append(late)
    if not by_paper:
        return []
    current = answers.latest_of_many([paper.id for paper in by_paper])
    first_key = db.session.scalar(select(func.min(Attempt.keys_seen_at)).filter_by(assignment_id=assignment.id))
    found = (_sorted(paper, late, current[paper.id], minutes, first_key) for paper, late in by_paper.items())
    return [each for each in found if each.acceptable or each.after_cut_off or each.after_key]


def accept(assignment: Assignment, accepted: Sequence[LateAnswer], author: str) -> Job:
    """A job takes them into their papers, one paper at a time."""
    job = owe(take_in_late, group_id=assignment.group_id, author=author)
    for late in accepted:
        late.job_id = job.id
    return job


def _of_paper(attempt: Attempt) -> Sequence[LateAnswer]:
    return db.session.scalars(select(LateAnswer).filter_by(attempt_id=attempt.id)).all()


def _sorted(
    paper: Attempt, late: Sequence[LateAnswer], current: dict[str, Typed], minutes: float, first_key: datetime | None
) -> Arrivals:
    assert paper.submitted_at
    # A classmate's keys that were out while this student could still work are no news after the end.
    keys = [paper.keys_seen_at, first_key if first_key and first_key > paper.submitted_at else None]
    key_shown_at = min((moment for moment in keys if moment), default=None)
    cut_off = paper.submitted_at + timedelta(minutes=minutes)
    after_key = [answer for answer in late if key_shown_at and answer.arrived_at >= key_shown_at]
    others = [answer for answer in late if answer not in after_key]
    return Arrivals(
        paper,
        acceptable=_changing([answer for answer in others if answer.arrived_at <= cut_off], current),
        after_cut_off=_changing([answer for answer in others if answer.arrived_at > cut_off], current),
        after_key=_changing(after_key, current),
    )


def _changing(late: Sequence[LateAnswer], current: dict[str, Typed]) -> list[LateAnswer]:
    """The last of each field's, unless the paper has that text already, or a later one."""
    last = {answer.field: answer for answer in late if answers.is_newer(answers.as_typed(answer), current)}
    return [
        answer for field, answer in last.items() if answer.text != (current[field].text if field in current else "")
    ]
