"""What waits for a teacher: appeals, written answers and flagged papers."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, func, select
from sqlalchemy.orm import contains_eager, joinedload

from app.assignments.models import Assignment, Entry
from app.base.db import db
from app.papers.facts import answers
from app.papers.facts.models import Attempt, Mark, Part
from app.papers.marks.marked import MarkedPart, marked_part
from app.review.copying.models import Suspicion
from app.review.copying.operations import WITH_SOURCE
from app.review.decisions.models import Appeal
from problems.text import Lang

PAGE = 20

_MARKS = select(Mark).join(Mark.part).join(Part.attempt).join(Part.entry).where(Attempt.marked_at.is_not(None))
APPEALED = _MARKS.join(Appeal).where(Appeal.answered_at.is_(None))
WRITTEN = _MARKS.where(Mark.needs_teacher, Mark.override.is_(None), ~Entry.dropped)
FLAGGED = select(Suspicion).join(Suspicion.attempt).where(Attempt.marked_at.is_not(None), Suspicion.decision.is_(None))
QUEUES: dict[str, Select[Any]] = {"appeals": APPEALED, "written": WRITTEN, "flagged": FLAGGED}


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


def provisional_papers(*which: ColumnElement[bool]) -> set[int]:
    """The ids of papers whose score may yet change by the teacher's word."""
    queries = (queue.join(Attempt.assignment).where(*which).with_only_columns(Attempt.id) for queue in QUEUES.values())
    return {attempt_id for query in queries for attempt_id in db.session.scalars(query)}


def first_cases(queue: Select[Any], assignment: Assignment, lang: Lang) -> list[Case]:
    """Answers to one step stand together, so that they are judged alike."""
    query = queue.where(Attempt.assignment_id == assignment.id).order_by(Entry.id, Mark.position, Mark.id).limit(PAGE)
    part = contains_eager(Mark.part).options(
        contains_eager(Part.entry), contains_eager(Part.attempt).joinedload(Attempt.student), joinedload(Part.marks)
    )
    marks = db.session.scalars(query.options(part)).unique().all()
    typed = answers.latest_of_many({mark.part.attempt_id for mark in marks})
    appeals = appeals_on(marks)
    return [
        Case(
            mark,
            marked_part(mark.part, answers.of_part(typed[mark.part.attempt_id], mark.part.position), lang),
            appeals.get(mark.id),
        )
        for mark in marks
    ]


def appeals_on(marks: Sequence[Mark]) -> dict[int, Appeal]:
    query = select(Appeal).where(Appeal.mark_id.in_([mark.id for mark in marks]))
    return {appeal.mark_id: appeal for appeal in db.session.scalars(query)}


def first_flags(assignment: Assignment) -> Sequence[Suspicion]:
    query = FLAGGED.where(Attempt.assignment_id == assignment.id).order_by(Suspicion.id).limit(PAGE)
    with_student = contains_eager(Suspicion.attempt).joinedload(Attempt.student)
    return db.session.scalars(query.options(with_student, WITH_SOURCE)).all()
