"""Enrolling students who join late. It is slow, so it comes after the transaction that adds them."""

from sqlalchemy import select

from app.base.db import db
from app.base.jobs.hurrying import hurry
from app.base.jobs.models import Job
from app.base.jobs.work import owe, task
from app.people.identity.models import Group
from app.people.identity.signals import students_joined
from app.projects.models import Project
from app.projects.operations import enrol_newcomers


@task("projects.late_joiners")
def enrol_late_joiners(job: Job) -> None:
    for project in db.session.scalars(select(Project).where(Project.group_id == job.group_id)).all():
        enrol_newcomers(project)
        db.session.commit()


@students_joined.connect
def owe_enrolments(group: Group, **_: object) -> None:
    if db.session.scalar(select(Project.id).where(Project.group_id == group.id).limit(1)):
        hurry(owe(enrol_late_joiners, key=str(group.id), group_id=group.id))
