"""An LMS course's students, and their links to the group's list. Nothing here commits."""

import logging
from collections.abc import Mapping, Sequence

import sqlalchemy as sa
from sqlalchemy.orm import joinedload

from app.base import clock
from app.base.db import db
from app.lti.matching import match_people
from app.lti.messages import Person
from app.lti.models import Course, Member
from app.lti.passback import owe_course
from app.papers.facts.models import Attempt
from app.people.groups.operations import add_students, reissue_code
from app.people.identity.models import Student
from problems.errors import InputError

log = logging.getLogger(__name__)


def members_of(course: Course) -> Sequence[Member]:
    query = sa.select(Member).filter_by(course_id=course.id).options(joinedload(Member.student))
    return db.session.scalars(query.order_by(Member.name, Member.id).execution_options(populate_existing=True)).all()


def admit(course: Course, person: Person) -> Member:
    member = db.session.scalar(sa.select(Member).filter_by(course_id=course.id, subject=person.subject))
    return member if member and not member.has_left else _take_in(course, [person])[person.subject]


def apply_roster(course: Course, people: Sequence[Person]) -> None:
    """Those whom the LMS no longer lists keep their entry and their work."""
    students = {person.subject: person for person in people if person.role == "student"}
    for subject, member in _take_in(course, sorted(students.values(), key=lambda person: person.name)).items():
        member.has_left = subject not in students
    course.synced_at, course.fault = clock.now(), None


def link_by_hand(course: Course, choices: Mapping[int, int | None]) -> None:
    """Give waiting members, by id, the student that the teacher chose, or for None a new one."""
    db.lock(course.group)
    members = members_of(course)
    free = {student.id: student for student in unlinked_students(course, members)}
    chosen = [member for member in members if member.id in choices and member.student is None]
    for member in chosen:
        if (student_id := choices[member.id]) is not None:
            if student_id not in free:
                raise InputError(
                    f"The student chosen for {member.name} is taken by another LMS user. Nothing was changed.",
                    f"Студент, выбранный для «{member.name}», уже связан с другим пользователем. Ничего не изменено.",
                )
            member.student = free.pop(student_id)
    _add_to_group(course, [member for member in chosen if member.student is None])


def unlink(member: Member, course: Course) -> None:
    """A new access code ends the session that the wrong person may have."""
    if member.student:
        reissue_code(member.student)
        log.info("Student %s unlinked from the LMS", member.student.id)
    member.student = None
    owe_course(course)


def unlinked_students(course: Course, members: Sequence[Member]) -> list[Student]:
    linked = {member.student_id for member in members}
    return [student for student in course.group.active_students if student.id not in linked]


def _take_in(course: Course, people: Sequence[Person]) -> dict[str, Member]:
    """Match those whom we see for the first time. Returns all the course's members."""
    db.lock(course.group)
    members = {member.subject: member for member in members_of(course)}
    unknown = [person for person in people if person.subject not in members]
    linked = {member.student_id for member in members.values() if member.student_id}
    newcomers = []
    matches = match_people(unknown, course.group.students, linked, _with_work(course))
    for person, match in zip(unknown, matches, strict=True):
        member = members[person.subject] = Member(course_id=course.id, subject=person.subject, student=match.student)
        if match.student is None and not match.is_doubtful:
            newcomers.append(member)
    for person in people:
        member = members[person.subject]
        member.name, member.email, member.number, member.has_left = person.name, person.email, person.number, False
        db.session.add(member)
    _add_to_group(course, newcomers)
    return members


def _add_to_group(course: Course, members: Sequence[Member]) -> None:
    entries = [Student(name=new.name, email=new.email or None, number=new.number or None) for new in members]
    for member, student in zip(members, add_students(course.group, entries), strict=True):
        member.student = student
    db.session.flush()
    owe_course(course)


def _with_work(course: Course) -> set[int]:
    begun = sa.select(Attempt.student_id).join(Attempt.student).where(Attempt.started_at.is_not(None))
    return set(db.session.scalars(begun.where(Student.group_id == course.group_id).distinct()))
