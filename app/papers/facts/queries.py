"""Loading papers in a number of queries that does not depend on how many there are."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, Select, and_, func, null, or_, select
from sqlalchemy.orm import contains_eager, joinedload, lazyload, selectinload, subqueryload
from sqlalchemy.orm.interfaces import ORMOption

from app.assignments.models import Assignment, Entry
from app.base.db import db
from app.papers.facts.models import Attempt, Mark, Part
from app.people.identity.models import Student

_WITH_GROUP = joinedload(Attempt.assignment).joinedload(Assignment.group)
_OF_A_PART = (joinedload(Part.entry).joinedload(Entry.item), joinedload(Part.tries))

WITH_RULES = (joinedload(Attempt.assignment),)
# For one paper: half of a student's pages never look at its parts.
WITH_PARTS_IF_USED = (_WITH_GROUP, lazyload(Attempt.parts).options(*_OF_A_PART))
WITH_PARTS = (joinedload(Attempt.student), _WITH_GROUP, selectinload(Attempt.parts).options(*_OF_A_PART))
WITH_MARKS = (
    *WITH_PARTS,
    selectinload(Attempt.parts).options(selectinload(Part.marks).joinedload(Mark.appeals), selectinload(Part.rulings)),
    selectinload(Attempt.flags),
)

# `selectinload` asks again for every 500 rows; a subquery asks once for a whole group.
GROUP_PARTS = subqueryload(Attempt.parts).joinedload(Part.entry).joinedload(Entry.item)
GROUP_MARKS = subqueryload(Attempt.parts).subqueryload(Part.marks)
GROUP_FACTS = (
    GROUP_PARTS,
    GROUP_MARKS.joinedload(Mark.appeals),
    subqueryload(Attempt.parts).subqueryload(Part.tries),
    subqueryload(Attempt.parts).subqueryload(Part.rulings),
    subqueryload(Attempt.flags),
)


def current_papers(*which: ColumnElement[bool]) -> Select[Attempt]:
    """Papers of published assignments, less the unstarted ones of students who have left the group."""
    is_member = and_(Student.group_id == Assignment.group_id, ~Student.archived)
    return (
        select(Attempt)
        .join(Attempt.student)
        .join(Attempt.assignment)
        .where(or_(is_member, Attempt.started_at.is_not(None)), *which)
        .options(contains_eager(Attempt.student))
    )


def papers_of(assignment: Assignment, *options: ORMOption) -> Sequence[Attempt]:
    """An assignment's papers in list order; `options` are some of the GROUP_ ones above."""
    query = current_papers(Attempt.assignment_id == assignment.id).options(*options)
    return db.session.scalars(query.order_by(Student.position, Student.id, Attempt.number)).all()


def load_paper(attempt_id: int, options: Sequence[ORMOption] = WITH_PARTS) -> Attempt:
    query = select(Attempt).where(Attempt.id == attempt_id).options(*options)
    return db.session.scalars(query.execution_options(populate_existing=True)).one()


def lock_paper(attempt: Attempt) -> Attempt:
    """Keep other writers off the paper until the commit, and read it afresh with its marks."""
    db.lock(attempt)
    return load_paper(attempt.id, WITH_MARKS)


def newest_paper(attempt: Attempt) -> Attempt:
    """The same student's last attempt at the same assignment."""
    same_student = select(Attempt).filter_by(assignment_id=attempt.assignment_id, student_id=attempt.student_id)
    return db.session.scalars(same_student.order_by(Attempt.number.desc()).limit(1)).one()


def unmarked(*which: ColumnElement[bool]) -> tuple[ColumnElement[bool], ...]:
    """Conditions for the papers among these that have no marks."""
    # The index of `marked_at` is the worker's. Unless it is hidden, SQLite reads every group's papers through it.
    marked_at = func.coalesce(Attempt.marked_at, null()) if which else Attempt.marked_at
    return marked_at.is_(None), *which
