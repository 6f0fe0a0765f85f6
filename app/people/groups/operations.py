"""Changes to groups and students. None of them commits."""

import logging
from collections.abc import Iterable, Sequence

import sqlalchemy as sa

from app.base.db import db
from app.people.identity import codes
from app.people.identity.models import MAX_STUDENTS, Group, Student, Teacher
from app.people.identity.signals import students_erasing, students_joined, time_factor_changed, time_factor_changing
from problems.errors import InputError

log = logging.getLogger(__name__)


def groups_of(teacher: Teacher) -> Sequence[Group]:
    return db.session.scalars(sa.select(Group).where(Group.teachers.contains(teacher)).order_by(Group.name)).all()


def create_group(teacher: Teacher | None, name: str, time_zone: str = "UTC") -> Group:
    """A group made with no teacher goes to the first administrator."""
    group = Group(name=name, time_zone=time_zone, teachers=[teacher] if teacher else [])
    db.session.add(group)
    db.session.flush()
    log.info("Group %s created", group.id)
    return group


def usual_zone(teacher: Teacher | None, lang: str) -> str:
    """The time zone to suggest for a new group: that of the teacher's latest one."""
    latest = max(groups_of(teacher) if teacher else (), key=lambda group: group.id, default=None)
    return latest.time_zone if latest else "Europe/Moscow" if lang == "ru" else "UTC"


def add_students(group: Group, newcomers: Iterable[str | Student]) -> list[Student]:
    """Put new students, or those of another group, at the end of the list."""
    students = [Student(name=entry) if isinstance(entry, str) else entry for entry in newcomers]
    if not students:
        return []
    db.lock(group)
    if len(group.students) + len(students) > MAX_STUDENTS:
        raise InputError(
            f"A group holds at most {MAX_STUDENTS} students.",
            f"В группе может быть не больше {MAX_STUDENTS} студентов.",
        )
    last = max((student.position for student in group.students), default=0)
    for position, student in enumerate(students, last + 1):
        student.position = position
        group.students.append(student)
    db.session.flush()
    log.info("%s students joined group %s", len(students), group.id)
    if active := [student for student in students if not student.archived]:
        students_joined.send(group, students=active)
    return students


def archive_student(student: Student) -> None:
    student.archived = True
    log.info("Student %s archived", student.id)


def restore_student(student: Student) -> None:
    db.lock(student.group)
    student.archived = False
    db.session.flush()
    log.info("Student %s restored", student.id)
    students_joined.send(student.group, students=[student])


def set_time_factor(student: Student, factor: float) -> None:
    if factor != student.time_factor:
        time_factor_changing.send(student)
        student.time_factor = factor
        time_factor_changed.send(student)


def reissue_code(student: Student) -> None:
    db.lock(student)
    student.code_counter += 1
    student.code_digest = codes.digest_for(student.code_counter)
    log.info("Student %s has a new code", student.id)


def erase_student(student: Student) -> None:
    students_erasing.send(student.group, students=[student])
    db.session.execute(sa.delete(Student).filter_by(id=student.id))
    db.session.expire(student.group, ["students"])
    log.info("Student %s erased", student.id)


def erase_group(group: Group) -> None:
    students_erasing.send(group, students=list(group.students))
    db.session.execute(sa.delete(Group).filter_by(id=group.id))
    log.info("Group %s erased", group.id)


def add_teacher(group: Group, teacher: Teacher) -> None:
    db.lock(group)
    if teacher not in group.teachers:
        group.teachers.append(teacher)
        log.info("Teacher %s joined group %s", teacher.id, group.id)


def remove_teacher(group: Group, teacher: Teacher) -> None:
    db.lock(group)
    if not any(other is not teacher and not other.disabled for other in group.teachers):
        raise InputError("A group needs at least one teacher.", "У группы должен остаться хотя бы один преподаватель.")
    if teacher in group.teachers:
        group.teachers.remove(teacher)
        log.info("Teacher %s left group %s", teacher.id, group.id)


def codes_fit_secret() -> bool:
    """False if the access codes were issued under another secret, as on a node that was given the wrong one."""
    student = db.session.scalar(sa.select(Student).order_by(Student.id).limit(1))
    return student is None or student.code_digest == codes.digest_for(student.code_counter)
