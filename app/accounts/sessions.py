"""Who this browser is signed in as. The cookie holds an id and a stamp, and the row is checked on every request."""

from dataclasses import dataclass
from typing import Any

from flask import g, has_request_context, session

from app.accounts.models import Teacher
from app.db import db
from app.groups.models import Student


@dataclass(frozen=True)
class Viewer:
    teacher: Teacher | None = None
    student: Student | None = None

    @property
    def role(self) -> str:
        return "teacher" if self.teacher else "student" if self.student else ""


def viewer() -> Viewer:
    if "viewer" not in g:
        g.viewer = _load_viewer() if has_request_context() else Viewer()
    return g.viewer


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
        student = db.session.get(Student, person_id)
        if student and student.stamp == stamp and not student.archived:
            return Viewer(student=student)
    return Viewer()
