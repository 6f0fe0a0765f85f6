"""Who this browser is signed in as. The cookie holds an id and a stamp, and the row is checked on every request."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flask import abort, g, has_request_context, session
from flask_wtf.csrf import generate_csrf
from sqlalchemy import RowMapping, bindparam, exists, select
from sqlalchemy.orm import make_transient_to_detached

from app.base import clock
from app.base.db import db
from app.base.web.security import session_id
from app.people.identity.models import EndedSession, Student, Teacher

# Sessions are listed when they end, not when they begin: signing in writes nothing, and a request asks only once.
_IS_LIVE = ~exists().where(EndedSession.__table__.c.id == bindparam("session"))
_STUDENT = Student.__table__.select().where(Student.__table__.c.id == bindparam("id"), _IS_LIVE)
_TEACHER = select(Teacher).where(Teacher.id == bindparam("id"), _IS_LIVE)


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
    """It commits, if someone else's session has to end first."""
    # Signing in again as the same person keeps the session, and with it a paper open in another tab.
    if not viewer().role or session.get("who") != identity(person):
        end_session()
        session["who"] = identity(person)
        generate_csrf()  # Gives the session its id.
        g.pop("viewer", None)


def end_session() -> None:
    """In this browser and for every copy of its cookie, but not on the person's other devices. It commits."""
    ended_id = session_id() if viewer().role else None
    _forget_session()
    if ended_id:
        db.session.execute(db.insert(EndedSession).values(id=ended_id, ended_at=clock.now()).on_conflict_do_nothing())
        db.session.commit()


def _forget_session() -> None:
    session.clear()
    g.pop("viewer", None)
    g.pop("csrf_token", None)


def _load_viewer() -> Viewer:
    role, person_id, stamp = session.get("who") or ("", 0, "")
    values = {"id": person_id, "session": session_id()}
    if role == "teacher" and session_id():
        teacher = db.session.scalar(_TEACHER, values)
        if teacher and teacher.stamp == stamp and not teacher.disabled:
            return Viewer(teacher=teacher)
    if role == "student" and session_id():
        row = db.session.connection().execute(_STUDENT, values).first()
        # The model's own property reads the row, so that a stamp has one definition.
        if row and vars(Student)["stamp"].fget(row) == stamp and not row.archived:
            return Viewer(student_row=row._mapping)
    if role:
        _forget_session()  # Or a page that sets the cookie again would keep a dead session from expiring.
    return Viewer()
