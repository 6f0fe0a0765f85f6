"""Papers for students who join late. Drawing them is slow, so it comes after the transaction that adds the students."""

from collections.abc import Sequence

from sqlalchemy import select

from app.assignments.models import Assignment
from app.base.db import db
from app.base.jobs.hurrying import hurry
from app.base.jobs.models import Job
from app.base.jobs.work import owe, task
from app.papers.dealing.publishing import deal_to_newcomers
from app.papers.marks.release import keep_results_out
from app.people.identity.models import Group, Student
from app.people.identity.signals import students_joined


@task("dealing.late_joiners")
def serve_late_joiners(job: Job) -> None:
    for assignment in _published(job.group_id):
        if assignment.project_id is None:
            deal_to_newcomers(assignment)


@students_joined.connect
def _owe_papers(group: Group, students: Sequence[Student]) -> None:
    if published := _published(group.id):
        for assignment in published:
            # A student who comes back has a paper already, whose window may still be open.
            keep_results_out(assignment, newcomers=[student.id for student in students])
        hurry(owe(serve_late_joiners, key=str(group.id), group_id=group.id))


def _published(group_id: int | None) -> Sequence[Assignment]:
    query = select(Assignment).where(Assignment.group_id == group_id, Assignment.published_at.is_not(None))
    return db.session.scalars(query.order_by(Assignment.id)).all()
