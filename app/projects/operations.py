"""Setting a project for a group, and giving each student a variant of it."""

import secrets
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from sqlalchemy import select

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.assignments.models import Assignment, Mode, Release
from app.assignments.operations import add_item, create_assignment
from app.assignments.sources import SHIPPED, Offer
from app.base import clock
from app.base.db import db
from app.papers.facts.models import Attempt
from app.papers.marks.release import set_released
from app.people.identity.models import Group, Student
from app.projects.models import Enrolment, Project
from app.projects.progress import Progress
from app.projects.stages import next_paper, stored_project
from generators.papers import numbers_down_the_list
from generators.projects import draw_manual_variant, draw_project_group
from problems.errors import InputError
from problems.projects import model
from problems.projects.loading import load_project
from problems.projects.source import ProjectSource
from problems.text import LANGUAGES, Text


class _Drawn(NamedTuple):
    variant: dict[str, str]
    manual_number: int | None = None


def set_project(group: Group, source: ProjectSource, uses_manual: bool = False, reveals: bool = False) -> Project:
    """It is published at once, with its whole text. It commits the project before it enrols the students."""
    content = load_project(source)
    project = Project(
        group_id=group.id,
        title=content.title,
        ref=source.id,
        digest=source.digest,
        seed=secrets.token_hex(16),
        uses_manual=uses_manual and bool(content.variants),
        reveals=reveals,
    )
    students = group.active_students
    # Drawing is slow, so it comes before the first write, which on SQLite would stall another group's exam.
    drawn = _draw(project, content, students, [])
    contents.store([Snapshot("project", source.digest, source.to_json())])
    project.stages = [_stage(group, n, stage, reveals) for n, stage in enumerate(content.stages.values(), 1)]
    db.session.add(project)
    db.session.commit()  # Opening each student's first stage is slow too.
    _enrol(project, students, drawn)
    return project


def enrol_newcomers(project: Project) -> None:
    """Give a variant to each student of the group who has none."""
    taken = _variants_taken(project)
    members = select(Student).filter_by(group_id=project.group_id, archived=False).order_by(Student.position)
    newcomers = [student for student in db.session.scalars(members) if student.id not in taken]
    _enrol(project, newcomers, _draw(project, stored_project(project.digest), newcomers, list(taken.values())))


def renumber(standing: Progress, number: int) -> None:
    """Give another of the manual's variants to a student who has not started."""
    enrolment, project = standing.enrolment, standing.enrolment.project
    variant = draw_manual_variant(stored_project(project.digest), number, f"{project.seed}/{enrolment.student_id}")
    fresh, first_paper = _enrolment(project, enrolment.student, _Drawn(variant, number))
    db.lock(enrolment)
    for paper in (cell.paper for cell in standing.cells if cell.paper):
        db.lock(paper)
        if paper.started_at:
            name = enrolment.student.name
            raise InputError(
                f"{name} has started, so the variant stays.", f"{name}: проект начат, вариант не изменить."
            )
        db.session.delete(paper)
    enrolment.variant, enrolment.manual_number, enrolment.skipped = variant, number, fresh.skipped
    db.session.flush()
    db.session.add_all(filter(None, [first_paper]))


def release(project: Project, is_shown: bool) -> None:
    for stage in project.stages:
        set_released(stage, is_shown)


def _stage(group: Group, number: int, stage: model.Stage, reveals: bool) -> Assignment:
    work = create_assignment(group, Text(*(f"{number}. {stage.title[lang]}" for lang in LANGUAGES)), Mode.HOMEWORK)
    work.checks, work.tries, work.try_penalty, work.late_penalty = False, None, 0.0, 0.0
    work.release = Release.ON_SUBMIT if reveals else Release.MANUAL
    problem, snapshot = stage.problem, partial(Snapshot.of_problem, stage.source)
    add_item(work, SHIPPED, [Offer("problem", problem.id, stage.title, problem.topic, len(problem.results), snapshot)])
    work.published_at = clock.now()
    return work


def _draw(
    project: Project, content: model.Project, students: Sequence[Student], taken: Sequence[dict[str, str]]
) -> list[_Drawn]:
    if not students:
        return []
    if project.uses_manual:
        numbers = numbers_down_the_list([row.number for row in content.variants], len(students), len(taken))
        return [
            _Drawn(draw_manual_variant(content, number, f"{project.seed}/{student.id}"), number)
            for student, number in zip(students, numbers, strict=True)
        ]
    draw = draw_project_group(content, len(students), project.seed, taken)
    if draw.distinct < len(students):
        project.distinct_variants = project.distinct_variants or len(taken) + draw.distinct
    return [_Drawn(dict(variant)) for variant in draw.variants]


def _enrol(project: Project, students: Sequence[Student], drawn: Sequence[_Drawn]) -> None:
    prepared = [_enrolment(project, student, each) for student, each in zip(students, drawn, strict=True)]
    if prepared:
        db.lock(project)
        taken = _variants_taken(project)
        db.session.add_all(row for rows in prepared if rows[0].student.id not in taken for row in rows if row)
        db.session.flush()


def _enrolment(project: Project, student: Student, drawn: _Drawn) -> tuple[Enrolment, Attempt | None]:
    """With the paper of its first stage. Neither is stored yet."""
    enrolment = Enrolment(project=project, student=student, skipped=[], **drawn._asdict())
    enrolment.skipped, paper = next_paper(enrolment, {})
    return enrolment, paper


def _variants_taken(project: Project) -> dict[int, dict[str, str]]:
    query = select(Enrolment.student_id, Enrolment.variant).where(Enrolment.project_id == project.id)
    return dict(db.session.execute(query.order_by(Enrolment.id)).all())
