"""While a student sits an exam, their other papers must not answer it."""

from functools import cache

from sqlalchemy import Select, and_, bindparam, or_, select
from sqlalchemy.orm import aliased

from app.assignments.models import Assignment, Entry, Mode
from app.base import clock
from app.base.db import db
from app.papers.facts.models import Attempt, Part
from app.papers.facts.timing import GRACE


def exam_answered_by(attempt: Attempt) -> Attempt | None:
    """An exam that the student is sitting, and that shares a problem or a question with this paper.

    Checks, hints and solutions here would give its keys away. An exam never shuts out another that shows nothing.
    """
    rules = attempt.assignment
    if not (attempt.submitted_at or rules.checks or rules.hints):
        return None
    values = {"paper": attempt.id, "student": attempt.student_id, "work": rules.id, "cutoff": clock.now() - GRACE}
    return db.session.scalar(_query(), values)


@cache
def _query() -> Select[Attempt]:
    own_part, own = aliased(Part), aliased(Entry)
    is_same = or_(own.digest == Entry.digest, and_(own.source == Entry.source, own.ref == Entry.ref))
    shared = select(own.id).join(own_part, own_part.entry_id == own.id)
    return (
        select(Attempt)
        .join(Attempt.assignment)
        .join(Attempt.parts)
        .join(Part.entry)
        .where(
            Attempt.student_id == bindparam("student"),
            Attempt.assignment_id != bindparam("work"),
            Attempt.started_at.is_not(None),
            Attempt.submitted_at.is_(None),
            or_(Attempt.ends_at.is_(None), Attempt.ends_at >= bindparam("cutoff")),
            Assignment.mode == Mode.EXAM,
            ~Assignment.checks,
            ~Assignment.hints,
            shared.where(own_part.attempt_id == bindparam("paper"), is_same).exists(),
        )
        .limit(1)
    )
