"""Who this browser is signed in as. The cookie holds an id and a stamp, and the row is checked on every request."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flask import abort, g, has_request_context, session
from sqlalchemy import RowMapping, bindparam
from sqlalchemy.orm import make_transient_to_detached

from app.base.db import db
from app.people.identity.models import Student, Teacher

_STUDENT = Student.__table__.select().where(Student.__table__.c.id == bindparam("id"))


@dataclass(frozen=True)
class Viewer:
    teacher: Teacher | None = None
    student_row: RowMapping | None = None

    @property
    def role(self) -> str:
        return "teacher" if self.teacher else "student" if self.student_row else ""

    @property
    def roles(self) -> tuple[str, ...]:
        return (self.role, "admin") if self.teacher and self.teacher.is_admin else (self.role,)

    @cached_property
    def student(self) -> Student | None:
        """Made from the row at first use, with no query. A save needs only the id."""
        if self.student_row is None:
            return None
        student = Student(**self.student_row)
        make_transient_to_detached(student)
        return db.session.merge(student, load=False)


def viewer() -> Viewer:
    if "without_database" in g:
        return Viewer()
    if "viewer" not in g:
        g.viewer = _load_viewer() if has_request_context() else Viewer()
    return g.viewer


def student_id() -> int:
    return (viewer().student_row or abort(403))["id"]


def identity(person: Teacher | Student) -> list[Any]:
    return ["teacher" if isinstance(person, Teacher) else "student", person.id, person.stamp]


def start_session(person: Teacher | Student) -> None:
    # Signing in again as the same person keeps the CSRF token, and with it a paper open in another tab.
    if session.get("who") != identity(person):
        end_session()
        session["who"] = identity(person)


def end_session() -> None:
    session.clear()
    g.pop("viewer", None)


def _load_viewer() -> Viewer:
    role, person_id, stamp = session.get("who") or ("", 0, "")
    if role == "teacher":
        teacher = db.session.get(Teacher, person_id)
        if teacher and teacher.stamp == stamp and not teacher.disabled:
            return Viewer(teacher=teacher)
    if role == "student":
        row = db.session.connection().execute(_STUDENT, {"id": person_id}).first()
        # The model's own property reads the row, so that a stamp has one definition.
        if row and vars(Student)["stamp"].fget(row) == stamp and not row.archived:
            return Viewer(student_row=row._mapping)
    return Viewer()
