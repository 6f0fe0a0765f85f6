"""A stage's paper, made from the student's earlier ones when they get there."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from sqlalchemy import delete, select
from sqlalchemy.orm import joinedload

from app.assignments.models import Assignment, Content
from app.base.db import db
from app.papers.facts import answers
from app.papers.facts.extensions import common_allowance
from app.papers.facts.models import Attempt, Part
from app.papers.kinds.openings import as_variant, opening_of
from app.papers.kinds.problem import policy_of
from app.papers.marks.signals import marks_changed
from app.projects import progress
from app.projects.models import Enrolment
from grader.projects import Run
from problems.projects import model
from problems.projects.loading import load_project
from problems.projects.source import ProjectSource


@lru_cache(maxsize=32)
def stored_project(digest: str) -> model.Project:
    return load_project(ProjectSource.from_json(db.session.get_one(Content, digest).body))


def advance(standing: progress.Progress) -> bool:
    """Make the next paper if all before it are behind the student. Says whether there was anything to do."""
    enrolment, cell = standing.enrolment, standing.current
    if cell is None or cell.paper or not progress.is_member(enrolment):
        return False
    # Marking the earlier stages again is slow, so it comes before the lock.
    passed, paper = next_paper(enrolment, _parts_of(enrolment))
    db.lock(enrolment)
    enrolment.skipped = sorted({*enrolment.skipped, *passed})
    if paper and paper.assignment.id not in _parts_of(enrolment):
        db.session.add(paper)
    return True


def next_paper(enrolment: Enrolment, parts: Mapping[int, Part]) -> tuple[list[int], Attempt | None]:
    """The numbers of the stages that the student now passes by, and the paper after them, not yet stored."""
    passed: list[int] = []
    for number, variant in _ahead(enrolment, parts):
        if variant:
            return passed, _paper(enrolment, number, variant)
        passed.append(number)
    return passed, None


def preview(enrolment: Enrolment, number: int) -> Attempt | None:
    """A stage not yet reached, as it will be if the student makes no further slip."""
    variant = next((variant for each, variant in _ahead(enrolment, _parts_of(enrolment)) if each == number), None)
    return _paper(enrolment, number, variant) if variant else None


@marks_changed.connect
def take_back_later_stages(attempt: Attempt, reason: str, **_: Any) -> None:
    """A reopened stage may end with other values, so what has not been started after it is made again."""
    if reason != "reopened" or attempt.assignment.project_id is None:
        return
    whose = (Enrolment.project_id == attempt.assignment.project_id, Enrolment.student_id == attempt.student_id)
    enrolment = db.session.scalars(select(Enrolment).where(*whose)).one()
    db.lock(enrolment)
    parts, stages = _parts_of(enrolment), enrolment.project.stages
    begun = max(n for n, stage in enumerate(stages, 1) if stage.id in parts and parts[stage.id].attempt.started_at)
    later = [parts[stage.id].attempt_id for stage in stages[begun:] if stage.id in parts]
    db.session.execute(delete(Attempt).where(Attempt.id.in_(later), Attempt.started_at.is_(None)))
    enrolment.skipped = [number for number in enrolment.skipped if number < begun]


def _ahead(enrolment: Enrolment, parts: Mapping[int, Part]) -> Iterator[tuple[int, dict[str, Any] | None]]:
    """The number and variant of each stage that is not yet decided; no variant where the student passes it by."""
    project = stored_project(enrolment.project.digest)
    run = Run(project, enrolment.variant, enrolment.project.reveals)
    papers = answers.latest_of_many([part.attempt_id for part in parts.values()]) if parts else {}
    for number, (stage, work) in enumerate(zip(project.stages.values(), enrolment.project.stages, strict=True), 1):
        if part := parts.get(work.id):
            typed = answers.of_part(papers[part.attempt_id], part.position)
            texts, langs = {name: a.text for name, a in typed.items()}, {name: a.lang for name, a in typed.items()}
            run.hand_in(stage, opening_of(part.variant), texts, langs, policy_of(part))
        elif number in enrolment.skipped:
            run.skip(stage)
        elif opening := run.open(stage):
            yield number, as_variant(project, stage, opening)
            run.hand_in(stage, opening, {}, {})
        else:
            yield number, None
            run.skip(stage)


def _parts_of(enrolment: Enrolment) -> dict[int, Part]:
    """By the id of the stage's assignment."""
    query = select(Part).join(Part.attempt).join(Attempt.assignment)
    query = query.where(Assignment.project_id == enrolment.project_id, Attempt.student_id == enrolment.student_id)
    parts = db.session.scalars(query.options(joinedload(Part.attempt), joinedload(Part.entry)))
    return {part.attempt.assignment_id: part for part in parts}


def _paper(enrolment: Enrolment, number: int, variant: dict[str, Any]) -> Attempt:
    stage = enrolment.project.stages[number - 1]
    allowed = common_allowance(stage)
    part = Part(entry=stage.items[0].entries[0], position=1, variant=variant)
    own = {"student": enrolment.student, "manual_number": enrolment.manual_number, "parts": [part]}
    return Attempt(assignment=stage, number=1, **own, **allowed._asdict())
