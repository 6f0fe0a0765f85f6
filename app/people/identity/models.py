import secrets
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.base import clock
from app.base.db import Base, Record
from app.people.identity import codes

MAX_NAME = 200
MAX_STUDENTS = 2000

group_teachers = sa.Table(
    "group_teachers",
    Base.metadata,
    sa.Column("group_id", sa.ForeignKey("groups.id", ondelete="CASCADE"), primary_key=True),
    sa.Column("teacher_id", sa.ForeignKey("teachers.id", ondelete="CASCADE"), primary_key=True, index=True),
)


def new_stamp() -> str:
    return secrets.token_hex(8)


class Teacher(Record):
    __tablename__ = "teachers"

    login: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    password_hash: Mapped[str | None]
    # Sessions and password links carry the stamp, so a new one ends them all.
    stamp: Mapped[str] = mapped_column(default=new_stamp)
    is_admin: Mapped[bool] = mapped_column(default=False)
    disabled: Mapped[bool] = mapped_column(default=False)


class Group(Record):
    __tablename__ = "groups"

    name: Mapped[str]
    time_zone: Mapped[str] = mapped_column(default="UTC")
    archived: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[datetime] = mapped_column(default=clock.now)

    teachers: Mapped[list[Teacher]] = relationship(secondary=group_teachers, order_by=Teacher.id)
    students: Mapped[list["Student"]] = relationship(
        back_populates="group", order_by="Student.position, Student.id", passive_deletes="all"
    )

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def active_students(self) -> list["Student"]:
        return [student for student in self.students if not student.archived]


def _first_digest(context: Any) -> str:
    return codes.digest_for(context.get_current_parameters()["code_counter"])


class Student(Record):
    __tablename__ = "students"

    group_id: Mapped[int] = mapped_column(sa.ForeignKey("groups.id", ondelete="CASCADE"), index=True)
    position: Mapped[int] = mapped_column(default=0)
    name: Mapped[str]
    number: Mapped[str | None]
    email: Mapped[str | None]
    time_factor: Mapped[float] = mapped_column(default=1.0)
    archived: Mapped[bool] = mapped_column(default=False)
    code_counter: Mapped[int] = mapped_column(sa.BigInteger, default=codes.first_counter)
    code_digest: Mapped[str] = mapped_column(unique=True, default=_first_digest)

    group: Mapped[Group] = relationship(back_populates="students")

    @property
    def stamp(self) -> str:
        """Changes with the access code, which ends the student's sessions."""
        return self.code_digest[:16]


class EndedSession(Base):
    """A session that was signed out of. It is kept until every copy of its cookie has expired."""

    __tablename__ = "ended_sessions"

    id: Mapped[str] = mapped_column(primary_key=True)
    ended_at: Mapped[datetime]
