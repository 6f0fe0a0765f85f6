"""Where each student is. It is read all through an exam, so it is one query of plain rows, and marks nothing."""

from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import Row

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import db
from app.papers.facts.models import Attempt
from app.papers.facts.queries import current_papers
from app.papers.facts.timing import GRACE
from app.people.identity.models import Student

QUIET_MINUTES = 10


class Seat(NamedTuple):
    attempt_id: int
    name: str
    state: str
    started: str
    saved: str
    ends: str


def seats(assignment: Assignment) -> list[Seat]:
    """Each student's latest paper, in list order."""
    times = (Attempt.started_at, Attempt.saved_at, Attempt.ends_at, Attempt.submitted_at)
    query = current_papers(Attempt.assignment_id == assignment.id).with_only_columns(
        Attempt.id, Attempt.student_id, Student.name, *times
    )
    rows = db.session.connection().execute(query.order_by(Student.position, Student.id, Attempt.number))
    zone = assignment.group.zone
    now = clock.now().astimezone(zone)

    def shown(moment: datetime | None) -> str:
        if moment is None:
            return "—"
        local = moment.astimezone(zone)
        return local.strftime("%H:%M" if local.date() == now.date() else "%d.%m %H:%M")

    return [
        Seat(row.id, row.name, _state(row, now), *map(shown, (row.started_at, row.saved_at, _end(row))))
        for row in {row.student_id: row for row in rows}.values()
    ]


def _end(paper: "Row[*tuple[Any, ...]]") -> datetime | None:
    return paper.submitted_at or paper.ends_at


def _state(paper: "Row[*tuple[Any, ...]]", now: datetime) -> str:
    if paper.started_at is None:
        return "new"
    if paper.submitted_at or (paper.ends_at and paper.ends_at + GRACE < now):
        return "done"
    return "quiet" if now - (paper.saved_at or paper.started_at) > timedelta(minutes=QUIET_MINUTES) else "working"
