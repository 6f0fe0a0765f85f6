"""Where students stand in their projects, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import contains_eager, selectinload

from app.assignments.models import Assignment
from app.base.db import db
from app.papers.facts.models import Attempt
from app.papers.marks.release import is_released
from app.papers.marks.scoring import weighted_mean
from app.papers.marks.standing import state_of
from app.people.identity.models import Student
from app.projects.models import Enrolment, Project

_BEHIND = ("skipped", "missed", "marking", "failed", "marked")


class Cell(NamedTuple):
    """One student at one stage. `state` is a paper's, or "skipped", or "ahead" until the stage is reached."""

    number: int
    stage: Assignment
    paper: Attempt | None
    state: str

    @property
    def score(self) -> float | None:
        return self.paper.score if self.paper else None

    @property
    def is_behind(self) -> bool:
        return self.state in _BEHIND

    @property
    def is_late(self) -> bool:
        return self.paper is not None and self.paper.days_late > 0


@dataclass(frozen=True, slots=True)
class Progress:
    enrolment: Enrolment
    cells: list[Cell]

    @property
    def done(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.paper and cell.paper.submitted_at]

    @property
    def total(self) -> int:
        return sum(cell.state != "skipped" for cell in self.cells)

    @property
    def current(self) -> Cell | None:
        """The first stage that is still to be done."""
        return next((cell for cell in self.cells if not cell.is_behind), None)

    @property
    def score(self) -> float | None:
        """Over the stages done. A stage is worth a point a step."""
        return _mean(self.done)

    @property
    def released(self) -> list[Cell]:
        return [cell for cell in self.done if cell.score is not None and is_released(cell.stage)]

    @property
    def released_score(self) -> float | None:
        return _mean(self.released)


def of_group(group_id: int) -> dict[Project, dict[int, Progress]]:
    """Each of a group's projects, oldest first, with its students' progress by their ids."""
    projects = db.session.scalars(select(Project).where(Project.group_id == group_id).order_by(Project.id)).all()
    found: dict[Project, dict[int, Progress]] = {project: {} for project in projects}
    for progress in where(Project.group_id == group_id) if projects else ():
        found[progress.enrolment.project][progress.enrolment.student_id] = progress
    return found


def where(*which: ColumnElement[bool]) -> list[Progress]:
    """By project, then in list order. A student who has left the group is kept only if they began."""
    stages = contains_eager(Enrolment.project).selectinload(Project.stages).options(selectinload(Assignment.items))
    query = select(Enrolment).join(Enrolment.project).join(Enrolment.student).where(*which)
    query = query.options(stages, contains_eager(Enrolment.student)).order_by(Project.id, Student.position, Student.id)
    enrolments = db.session.scalars(query).all()
    papers = _papers(*which) if enrolments else {}
    return [
        _progress(enrolment, papers[enrolment.id])
        for enrolment in enrolments
        if is_member(enrolment) or any(paper.started_at for paper in papers[enrolment.id].values())
    ]


def is_member(enrolment: Enrolment) -> bool:
    return enrolment.student.group_id == enrolment.group_id and not enrolment.student.archived


def _papers(*which: ColumnElement[bool]) -> dict[int, dict[int, Attempt]]:
    rows = db.session.execute(
        select(Enrolment.id, Attempt)
        .join(Enrolment.project)
        .join(Project.stages)
        .join(Attempt, (Attempt.assignment_id == Assignment.id) & (Attempt.student_id == Enrolment.student_id))
        .where(*which)
    )
    papers: dict[int, dict[int, Attempt]] = defaultdict(dict)
    for enrolment_id, paper in rows:
        papers[enrolment_id][paper.assignment_id] = paper
    return papers


def _progress(enrolment: Enrolment, papers: dict[int, Attempt]) -> Progress:
    cells = []
    for number, stage in enumerate(enrolment.project.stages, 1):
        paper = papers.get(stage.id)
        state = state_of(paper) if paper else "skipped" if number in enrolment.skipped else "ahead"
        cells.append(Cell(number, stage, paper, state))
    return Progress(enrolment, cells)


def _mean(cells: Iterable[Cell]) -> float | None:
    return weighted_mean((cell.score, cell.stage.points) for cell in cells)
