"""The one place that decides whether a student may see marks, keys and solutions."""

from sqlalchemy import or_, select

from app.assignments.models import Assignment, Release
from app.base import clock
from app.base.db import db
from app.papers.facts import timing
from app.papers.facts.models import Attempt
from app.people.identity.models import Student


def is_released(assignment: Assignment) -> bool:
    if assignment.released_at or assignment.release == Release.ON_SUBMIT:
        return True
    return assignment.release == Release.AFTER_CLOSE and every_window_closed(assignment)


def may_see_results(attempt: Attempt) -> bool:
    return attempt.marked_at is not None and is_released(attempt.assignment) and not _is_retaking(attempt)


def every_window_closed(assignment: Assignment) -> bool:
    """Whether nobody can still work on a first attempt. A retake does not hold back the others' results."""
    cutoff = clock.now() - timing.GRACE
    if assignment.last_moment and assignment.last_moment >= cutoff:
        return False
    unfinished = (Attempt.assignment_id == assignment.id, Attempt.number == 1, Attempt.submitted_at.is_(None))
    running = or_(Attempt.ends_at.is_(None), Attempt.ends_at >= cutoff)
    if db.session.scalar(select(Attempt.id).where(*unfinished, Attempt.started_at.is_not(None), running).limit(1)):
        return False
    allowances = db.session.execute(
        select(Student.time_factor, Attempt.extra_minutes, Attempt.own_close)
        .join(Attempt.student)
        .where(*unfinished, Attempt.started_at.is_(None), Student.group_id == assignment.group_id, ~Student.archived)
        .distinct()
    )
    closes = [timing.window_close(assignment, *allowance) for allowance in allowances]
    return all(close and close < cutoff for close in closes)


def _is_retaking(attempt: Attempt) -> bool:
    """An earlier paper's solutions would answer the open one."""
    if attempt.assignment.fresh_variants:
        return False
    open_paper = select(Attempt.id).where(
        Attempt.assignment_id == attempt.assignment_id,
        Attempt.student_id == attempt.student_id,
        Attempt.started_at.is_not(None),
        Attempt.submitted_at.is_(None),
    )
    return db.session.scalar(open_paper.limit(1)) is not None
