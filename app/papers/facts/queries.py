"""Loading papers in a number of queries that does not depend on how many there are."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, Select, and_, or_, select
from sqlalchemy.orm import contains_eager, joinedload, lazyload, selectinload, subqueryload
from sqlalchemy.orm.interfaces import ORMOption

from app.assignments.models import Assignment, Entry
from app.base.db import db
from app.papers.facts.models import Attempt, Part
from app.people.identity.models import Student

_WITH_GROUP = joinedload(Attempt.assignment).joinedload(Assignment.group)
_OF_A_PART = (joinedload(Part.entry).joinedload(Entry.item), joinedload(Part.tries))

WITH_RULES = (joinedload(Attempt.assignment),)
# For one paper: half of a student's pages never look at its parts.
WITH_PARTS_IF_USED = (_WITH_GROUP, lazyload(Attempt.parts).options(*_OF_A_PART))
WITH_PARTS = (joinedload(Attempt.student), _WITH_GROUP, selectinload(Attempt.parts).options(*_OF_A_PART))
WITH_MARKS = (*WITH_PARTS, selectinload(Attempt.parts).selectinload(Part.marks))

# `selectinload` asks again for every 500 rows; a subquery asks once for a whole group.
GROUP_PARTS = subqueryload(Attempt.parts).joinedload(Part.entry).joinedload(Entry.item)
GROUP_MARKS = subqueryload(Attempt.parts).subqueryload(Part.marks)
GROUP_TRIES = subqueryload(Attempt.parts).subqueryload(Part.tries)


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
