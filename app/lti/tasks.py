import sqlalchemy as sa
from sqlalchemy.orm import contains_eager

from app.base import clock
from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import owe, periodic, task
from app.lti.extra import require_extra
from app.lti.members import apply_roster
from app.lti.models import Column, Course, Launch
from app.lti.passback import owe_column, rules_of
from app.papers.facts.models import Attempt
from app.papers.marks.signals import marks_changed
from problems.errors import InputError


@marks_changed.connect
def follow_mark(attempt: Attempt, **_change: object) -> None:
    columns = sa.select(Column).filter_by(assignment_id=attempt.assignment_id).order_by(Column.id)
    for column in db.session.scalars(columns).all():
        owe_column(column)


@periodic(seconds=30)
def follow_rules() -> None:
    columns = sa.select(Column).join(Column.assignment).options(contains_eager(Column.assignment))
    now = {column: rules_of(column.assignment) for column in db.session.scalars(columns.order_by(Column.id)).all()}
    for column, rules in now.items():
        if column.rules != rules:
            column.rules = rules
            owe_column(column)


@periodic(seconds=600)
def forget_old_launches() -> None:
    db.session.execute(sa.delete(Launch).where(Launch.expires_at < clock.now()))


def owe_roster(course: Course) -> None:
    owe(sync_roster, key=str(course.id), group_id=course.group_id, course_id=course.id)


@task("lti.sync_roster", max_tries=3)
def sync_roster(_job: Job, course_id: int) -> None:
    """Every page is read before anything changes, so half a list marks nobody as gone."""
    course = db.session.get(Course, course_id)
    if course is None:
        return
    try:
        require_extra()
        from app.lti.protocol.services import Services

        with Services(course) as lms:
            people = lms.people()
        apply_roster(course, people)
    except InputError as error:
        db.session.rollback()
        course.note_fault(error)
        db.session.commit()
        raise
