"""Who may open a route, and which rows they may load."""

from collections.abc import Callable
from typing import TypeVar

from flask import abort

from app.base.db import MAX_ID, Base, db
from app.base.web import rules
from app.base.web.rules import View
from app.people.identity.models import Group, Student, Teacher, group_teachers
from app.people.identity.sessions import Viewer, viewer

Row = TypeVar("Row", bound=Base)


def _rule(name: str, admits: Callable[[Viewer], object]) -> Callable[[View], View]:
    def guard() -> None:
        if not admits(viewer()):
            abort(403 if viewer().role else 401)

    return rules.rule(name, guard)


public = rules.public
signed_in = _rule("signed_in", lambda who: who.role)
student = _rule("student", lambda who: who.role == "student")
teacher = _rule("teacher", lambda who: who.teacher)
admin = _rule("admin", lambda who: who.teacher and who.teacher.is_admin)


def current_teacher() -> Teacher:
    return viewer().teacher or abort(403)


def current_student() -> Student:
    return viewer().student or abort(403)


def load(model: type[Row], row_id: int) -> Row:
    """Any row, with no check of its owner."""
    return (db.session.get(model, row_id) if 0 < row_id <= MAX_ID else None) or abort(404)


def load_group(group_id: int) -> Group:
    group = load(Group, group_id)
    _require_taught(group.id)
    return group


def load_student(student_id: int) -> Student:
    return load_for_teacher(Student, student_id)


def load_for_teacher(model: type[Row], row_id: int) -> Row:
    """A row whose `group_id` is one of this teacher's groups. Another's looks the same as a missing one."""
    row = load(model, row_id)
    _require_taught(row.group_id)  # type: ignore[attr-defined]
    return row


def load_for_student(model: type[Row], row_id: int) -> Row:
    """A row whose `student_id` is this student's."""
    row = load(model, row_id)
    if row.student_id != current_student().id:  # type: ignore[attr-defined]
        abort(404)
    return row


def _require_taught(group_id: int | None) -> None:
    link = group_teachers.select().filter_by(group_id=group_id, teacher_id=current_teacher().id)
    if db.session.execute(link).first() is None:
        abort(404)
