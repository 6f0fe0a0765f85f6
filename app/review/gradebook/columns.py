"""What a gradebook has columns for: assignments, and projects, whose stages count as one."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import contains_eager

from app.assignments.models import Assignment, Mode
from app.base.db import db
from app.papers.facts.models import Attempt
from app.papers.facts.queries import current_papers
from app.papers.marks.standing import standings
from app.people.identity.models import Group
from app.projects import progress
from app.projects.models import Enrolment, Project
from problems.text import Text


class Column(NamedTuple):
    """`key` is stored with the teacher's weight for it."""

    key: str
    title: Text
    default_weight: float
    endpoint: str
    values: dict[str, Any]


class Piece(NamedTuple):
    """One student's paper in a column. `points` weighs it against the column's other pieces."""

    key: str
    paper: Attempt
    state: str
    points: float = 1.0


def columns_of(group: Group) -> list[Column]:
    assignments = select(Assignment).where(*_standalone(group)).order_by(Assignment.published_at, Assignment.id)
    projects = select(Project).where(Project.group_id == group.id).order_by(Project.id)
    return [
        *(
            Column(f"a{a.id}", a.title, float(a.mode != Mode.PRACTICE), "results.table", {"assignment_id": a.id})
            for a in db.session.scalars(assignments)
        ),
        *(
            Column(f"p{p.id}", p.title, 1.0, "projects.table", {"project_id": p.id})
            for p in db.session.scalars(projects)
        ),
    ]


def pieces_of(group: Group, student_ids: Sequence[int]) -> Iterator[Piece]:
    query = current_papers(*_standalone(group), Attempt.student_id.in_(student_ids))
    query = query.options(contains_eager(Attempt.assignment))
    papers = db.session.scalars(query.order_by(Attempt.assignment_id, Attempt.student_id, Attempt.number)).all()
    for standing in standings(papers, for_teacher=True):
        yield Piece(f"a{standing.latest.assignment_id}", standing.counted or standing.latest, standing.state)
    for own in progress.where(Project.group_id == group.id, Enrolment.student_id.in_(student_ids)):
        for stage in own.cells:
            if stage.paper and stage.state != "skipped":
                yield Piece(f"p{own.enrolment.project_id}", stage.paper, stage.state, stage.stage.points)


def _standalone(group: Group) -> tuple[ColumnElement[bool], ...]:
    return Assignment.group_id == group.id, Assignment.published_at.is_not(None), Assignment.project_id.is_(None)
