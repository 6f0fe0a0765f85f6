"""Sending marks. The job compares what the LMS should hold with what it does, so it may run at any time, and twice."""

from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING

import sqlalchemy as sa

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import owe, task
from app.lti.extra import require_extra
from app.lti.marks import Line, lines_of
from app.lti.models import Column, Course, Score
from app.papers.marks.release import is_released
from problems.errors import InputError

if TYPE_CHECKING:
    from app.lti.protocol.services import Services

# The pause between tries grows to an hour, so this outlasts a weekend's outage.
MAX_TRIES = 100


def rules_of(assignment: Assignment) -> str:
    return f"{is_released(assignment)} {assignment.counting}"


def owe_column(column: Column) -> None:
    db.session.flush()
    owe(send_marks, key=str(column.id), group_id=column.group_id, column_id=column.id)


def columns_of(course: Course) -> Sequence[Column]:
    return db.session.scalars(sa.select(Column).filter_by(course_id=course.id).order_by(Column.id)).all()


def owe_course(course: Course) -> None:
    for column in columns_of(course):
        owe_column(column)


@task("lti.send_marks", max_tries=MAX_TRIES)
def send_marks(_job: Job, column_id: int) -> None:
    # Taken before anything is read: of two jobs that overlap, the LMS then keeps the later reading.
    moment = clock.now()
    column = db.session.get(Column, column_id, populate_existing=True)
    if column is None or column.paused:
        return
    try:
        refused = _send_owed(column, moment)
    except InputError as error:
        db.session.rollback()
        column.note_fault(error)
        db.session.commit()
        raise
    column.fault = None
    db.session.commit()
    if refused:
        raise RuntimeError(f"the LMS refused {refused} marks")
    db.session.expire_all()
    if any(line.is_owed for line in lines_of(column)):
        owe_column(column)


def _send_owed(column: Column, moment: datetime) -> int:
    """Returns how many marks the LMS refused. No write is held open while it is asked."""
    require_extra()
    from app.lti.protocol.services import Services

    db.session.refresh(column.assignment)
    column.rules = rules_of(column.assignment)
    db.session.commit()
    owed = [line for line in lines_of(column) if line.is_owed]
    if column.url and not owed:
        return 0
    with Services(column.course) as lms:
        if column.url is None:
            taken = db.session.scalars(sa.select(Column.url).where(Column.assignment_id != column.assignment_id)).all()
            column.url = lms.find_or_make_column(column, taken)
            db.session.commit()
        return sum(not _send(lms, column, line, moment) for line in owed)


def _send(lms: "Services", column: Column, line: Line, moment: datetime) -> bool:
    from app.lti.protocol.services import MarkRefusedError

    was_in_doubt = bool(line.score and line.score.in_doubt)
    key = {"column_id": column.id, "member_id": line.member.id}
    doubt = db.insert(Score).values(**key, in_doubt=True)
    db.session.execute(doubt.on_conflict_do_update(index_elements=list(key), set_={"in_doubt": True}))
    db.session.commit()
    score = db.session.get_one(Score, key, populate_existing=True)
    try:
        lms.put_score(column, line.member.subject, line.wanted, moment)
    except MarkRefusedError as error:
        score.note_fault(error)
        score.in_doubt = was_in_doubt
    else:
        score.share, score.sent_at, score.fault, score.in_doubt = line.wanted, clock.now(), None, False
    db.session.commit()
    return score.fault is None
