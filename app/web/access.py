"""Who may open a route, and which rows they may load."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from flask import Flask, abort

from app.accounts.models import Teacher
from app.accounts.sessions import Viewer, viewer
from app.db import MAX_ID, Base, db
from app.groups.models import Group, Student, group_teachers

View = Callable[..., Any]
Row = TypeVar("Row", bound=Base)


def _rule(name: str, admits: Callable[[Viewer], object] | None) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(*args: Any, **values: Any) -> Any:
            if admits and not admits(viewer()):
                abort(403 if viewer().role else 401)
            return view(*args, **values)

        guarded.access_rule = name  # type: ignore[attr-defined]
        return guarded

    return decorate


public = _rule("public", None)
signed_in = _rule("signed_in", lambda who: who.role)
student = _rule("student", lambda who: who.role == "student")
teacher = _rule("teacher", lambda who: who.teacher)
admin = _rule("admin", lambda who: who.teacher and who.teacher.is_admin)


def rule_of(view: View) -> str | None:
    return getattr(view, "access_rule", None)


def require_rules(app: Flask) -> None:
    if open_routes := [name for name, view in app.view_functions.items() if not rule_of(view)]:
        raise RuntimeError(f"These routes state no access rule: {', '.join(open_routes)}")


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
