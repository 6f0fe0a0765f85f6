"""What waits for a teacher: appeals, written answers and flagged papers."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import contains_eager, joinedload, selectinload

from app.assignments.models import Assignment, Entry
from app.base.db import db
from app.papers.facts import answers
from app.papers.facts.models import Appeal, Attempt, Mark, Part, Suspicion
from app.papers.facts.words import Queue
from app.papers.marks.credits import appeal_of
from app.papers.marks.marked import MarkedPart, marked_part
from app.review.copying.operations import WITH_SOURCE
from problems.text import Lang

PAGE = 20

_MARKS = select(Mark).join(Mark.part).join(Part.attempt).join(Part.entry).where(Attempt.marked_at.is_not(None))
APPEALED = _MARKS.where(Mark.waits_in == Queue.APPEALS)
WRITTEN = _MARKS.where(Mark.waits_in == Queue.WRITTEN)
FLAGGED = select(Suspicion).join(Suspicion.attempt).where(Attempt.marked_at.is_not(None), Suspicion.is_waiting)
QUEUES: dict[str, Select[Any]] = {Queue.APPEALS: APPEALED, Queue.WRITTEN: WRITTEN, Queue.FLAGGED: FLAGGED}


class Case(NamedTuple):
    """A step with what the teacher needs to judge it."""

    mark: Mark
    marked: MarkedPart
    appeal: Appeal | None


def waiting(*which: ColumnElement[bool]) -> dict[int, Counter[str]]:
    """How long each queue is, by the id of its assignment."""
    counts: dict[int, Counter[str]] = {}
    for name, queue in QUEUES.items():
        query = queue.join(Attempt.assignment).where(*which).with_only_columns(Attempt.assignment_id, func.count())
        for assignment_id, count in db.session.execute(query.group_by(Attempt.assignment_id)):
            counts.setdefault(assignment_id, Counter())[name] = count
    return counts


def first_cases(queue: Select[Any], assignment: Assignment, lang: Lang) -> list[Case]:
    """Answers to one step stand together, so that they are judged alike."""
    query = queue.where(Attempt.assignment_id == assignment.id).order_by(Entry.id, Mark.position, Mark.id).limit(PAGE)
    part = contains_eager(Mark.part).options(
        contains_eager(Part.entry).joinedload(Entry.item),
        contains_eager(Part.attempt).options(joinedload(Attempt.student), selectinload(Attempt.flags)),
        *(selectinload(facts) for facts in (Part.marks, Part.rulings, Part.tries)),
    )
    marks = db.session.scalars(query.options(part, selectinload(Mark.appeals))).unique().all()
    typed = answers.latest_of_many({mark.part.attempt_id for mark in marks})
    return [
        Case(
            mark,
            marked_part(mark.part, answers.of_part(typed[mark.part.attempt_id], mark.part.position), lang),
            appeal_of(mark),
        )
        for mark in marks
    ]


def first_flags(assignment: Assignment) -> Sequence[Suspicion]:
    query = FLAGGED.where(Attempt.assignment_id == assignment.id).order_by(Suspicion.id).limit(PAGE)
    with_student = contains_eager(Suspicion.attempt).joinedload(Attempt.student)
    return db.session.scalars(query.options(with_student, WITH_SOURCE)).all()
