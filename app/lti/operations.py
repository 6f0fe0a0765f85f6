"""Connecting an LMS's teachers, courses and links to ours. Nothing here commits."""

import logging
import secrets
from collections.abc import Sequence

import sqlalchemy as sa

from app.assignments.models import Assignment
from app.base.db import db
from app.lti.messages import SCORE_SCOPE, Message, Person
from app.lti.models import Column, Course, Identity, Platform
from app.lti.passback import owe_column
from app.people.accounts.operations import create_teacher, lock_accounts
from app.people.identity.models import Group, Teacher
from problems.errors import InputError

log = logging.getLogger(__name__)


def has_platforms() -> bool:
    return db.session.scalar(sa.select(Platform.id).limit(1)) is not None


def known_teacher(platform: Platform, person: Person) -> Teacher | None:
    """By the LMS's own id alone: a name or an address proves nothing."""
    identity = db.session.scalar(sa.select(Identity).filter_by(platform_id=platform.id, subject=person.subject))
    if identity and identity.teacher.disabled:
        raise InputError(
            "Your Stepmark account is disabled. Ask the administrator.",
            "Ваша учётная запись в Stepmark отключена. Обратитесь к администратору.",
        )
    return identity.teacher if identity else None


def link_teacher(platform: Platform, person: Person, proven: Teacher | None) -> Teacher:
    """Link to the account whose password the person has just given, or else to a new one."""
    lock_accounts()
    if teacher := known_teacher(platform, person):
        return teacher
    if proven is None and not platform.creates_teachers:
        raise InputError("Ask the administrator for an account.", "Попросите администратора создать учётную запись.")
    teacher = proven or create_teacher(f"lms-{secrets.token_hex(4)}", person.name)
    db.session.add(Identity(platform_id=platform.id, subject=person.subject, name=person.name, teacher=teacher))
    log.info("Teacher %s linked to platform %s", teacher.id, platform.id)
    return teacher


def find_course(platform: Platform, message: Message) -> Course | None:
    where = {"platform_id": platform.id, "deployment": message.deployment, "context": message.context}
    return db.session.scalar(sa.select(Course).filter_by(**where))


def course_of(group: Group) -> Course | None:
    return db.session.scalar(sa.select(Course).filter_by(group_id=group.id))


def free_groups(teacher: Teacher) -> Sequence[Group]:
    is_free = ~Group.archived & Group.id.not_in(sa.select(Course.group_id))
    query = sa.select(Group).where(Group.teachers.contains(teacher), is_free)
    return db.session.scalars(query.order_by(Group.name)).all()


def connect_course(platform: Platform, message: Message, group: Group) -> Course:
    db.lock(platform)
    db.lock(group)
    if find_course(platform, message) or course_of(group):
        raise InputError(
            "The course or the group has just been connected. Reload this page.",
            "Курс или группа только что подключены. Обновите страницу.",
        )
    course = Course(platform=platform, deployment=message.deployment, context=message.context, group=group)
    db.session.add(course)
    db.session.flush()
    log.info("Group %s connected to platform %s", group.id, platform.id)
    return course


def published_assignments(course: Course) -> Sequence[Assignment]:
    query = sa.select(Assignment).where(Assignment.group_id == course.group_id, Assignment.published_at.is_not(None))
    return db.session.scalars(query.order_by(Assignment.id)).all()


def note_launch(course: Course, message: Message) -> Assignment | None:
    """Learn the course's services and the link's column. Returns the link's assignment, if it is this group's."""
    course.title = message.course_title or course.title
    course.members_url = message.members_url or course.members_url
    course.columns_url = message.columns_url or course.columns_url
    course.scopes = message.scopes or course.scopes
    assignment = db.session.get(Assignment, message.assignment_id) if message.assignment_id else None
    if assignment is None or assignment.group_id != course.group_id:
        return None
    if message.column_url and SCORE_SCOPE in message.scopes:
        _note_column(course, assignment, message)
    return assignment


def add_column(course: Course, assignment: Assignment, label: str) -> None:
    """For an assignment that has no link in the LMS: the job finds or makes its column."""
    db.lock(course)
    if _column(course, assignment_id=assignment.id) is None:
        column = Column(course=course, assignment=assignment, label=label)
        db.session.add(column)
        owe_column(column)


def _note_column(course: Course, assignment: Assignment, message: Message) -> None:
    if _column(course, assignment_id=assignment.id, url=message.column_url):
        return
    db.lock(course)
    column = _column(course, url=message.column_url) or _column(course, assignment_id=assignment.id, url=None)
    column = column or Column(course=course)
    column.assignment, column.url, column.label = assignment, message.column_url, message.link_title
    db.session.add(column)
    owe_column(column)


def _column(course: Course, **fields: object) -> Column | None:
    return db.session.scalar(sa.select(Column).filter_by(course_id=course.id, **fields).limit(1))
