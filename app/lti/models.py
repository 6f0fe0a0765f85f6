from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.assignments.models import Assignment
from app.base.db import Base, Record
from app.people.identity.models import Group, Student, Teacher
from problems.errors import InputError


class Faulty:
    """Why the last exchange with the LMS failed, by language."""

    fault: Mapped[dict[str, str] | None] = mapped_column(JSON(none_as_null=True))

    def note_fault(self, error: InputError) -> None:
        self.fault = error.cause.to_json()


class Platform(Record):
    """An LMS that the administrator has registered."""

    __tablename__ = "lti_platforms"
    __table_args__ = (UniqueConstraint("issuer", "client_id"),)

    name: Mapped[str]
    issuer: Mapped[str]
    client_id: Mapped[str]
    deployments: Mapped[list[str]]
    login_url: Mapped[str]
    token_url: Mapped[str]
    keys_url: Mapped[str]
    audience: Mapped[str] = mapped_column(default="")
    creates_teachers: Mapped[bool] = mapped_column(default=True)
    # Its public keys as last fetched, so that a class of launches asks for them once.
    keys: Mapped[list[Any]] = mapped_column(default=list)
    keys_at: Mapped[datetime | None]


class Launch(Base):
    """A login that we sent to the LMS. `message` is set once, by the verified answer, which spends the nonce."""

    __tablename__ = "lti_launches"

    state: Mapped[str] = mapped_column(primary_key=True)
    nonce: Mapped[str]
    platform_id: Mapped[int] = mapped_column(ForeignKey("lti_platforms.id", ondelete="CASCADE"))
    expires_at: Mapped[datetime] = mapped_column(index=True)
    message: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))

    platform: Mapped[Platform] = relationship()


class Identity(Record):
    """The account that an LMS's teacher signs in to."""

    __tablename__ = "lti_identities"
    __table_args__ = (UniqueConstraint("platform_id", "subject"),)

    platform_id: Mapped[int] = mapped_column(ForeignKey("lti_platforms.id", ondelete="CASCADE"))
    subject: Mapped[str]
    name: Mapped[str]
    teacher_id: Mapped[int] = mapped_column(ForeignKey("teachers.id", ondelete="CASCADE"), index=True)

    teacher: Mapped[Teacher] = relationship(lazy="joined", innerjoin=True)


class Course(Faulty, Record):
    """An LMS course, and the one group that it is connected to. `fault` is of the roster."""

    __tablename__ = "lti_courses"
    __table_args__ = (UniqueConstraint("platform_id", "deployment", "context"),)

    platform_id: Mapped[int] = mapped_column(ForeignKey("lti_platforms.id", ondelete="CASCADE"))
    deployment: Mapped[str]
    context: Mapped[str]
    group_id: Mapped[int] = mapped_column(ForeignKey("groups.id", ondelete="CASCADE"), unique=True)
    title: Mapped[str] = mapped_column(default="")
    members_url: Mapped[str] = mapped_column(default="")
    columns_url: Mapped[str] = mapped_column(default="")
    scopes: Mapped[list[str]] = mapped_column(default=list)
    synced_at: Mapped[datetime | None]

    platform: Mapped[Platform] = relationship()
    group: Mapped[Group] = relationship()


class Member(Record):
    """A student as the LMS knows them. With no `student` they wait for the teacher to say who they are."""

    __tablename__ = "lti_members"
    __table_args__ = (UniqueConstraint("course_id", "subject"), UniqueConstraint("student_id", "course_id"))

    course_id: Mapped[int] = mapped_column(ForeignKey("lti_courses.id", ondelete="CASCADE"))
    subject: Mapped[str]
    name: Mapped[str]
    email: Mapped[str]
    number: Mapped[str]
    student_id: Mapped[int | None] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"))
    has_left: Mapped[bool] = mapped_column(default=False)

    student: Mapped[Student | None] = relationship()


class Column(Faulty, Record):
    """A line item: the place in the LMS's gradebook for one assignment. `url` is None until it is found or made."""

    __tablename__ = "lti_columns"
    __table_args__ = (UniqueConstraint("course_id", "url"),)

    course_id: Mapped[int] = mapped_column(ForeignKey("lti_courses.id", ondelete="CASCADE"))
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    url: Mapped[str | None]
    label: Mapped[str] = mapped_column(default="")
    paused: Mapped[bool] = mapped_column(default=False)
    # The assignment's rules when they were last acted on. A release by the clock sends no signal, but changes this.
    rules: Mapped[str] = mapped_column(default="")

    course: Mapped[Course] = relationship()
    assignment: Mapped[Assignment] = relationship()

    @property
    def group_id(self) -> int:
        return self.course.group_id


class Score(Faulty, Base):
    """What the LMS last accepted for one student, as a share of the points."""

    __tablename__ = "lti_scores"

    column_id: Mapped[int] = mapped_column(ForeignKey("lti_columns.id", ondelete="CASCADE"), primary_key=True)
    member_id: Mapped[int] = mapped_column(
        ForeignKey("lti_members.id", ondelete="CASCADE"), primary_key=True, index=True
    )
    share: Mapped[float | None]
    sent_at: Mapped[datetime | None]
    # Set from before a request until its success: after a lost reply, the LMS may hold either value.
    in_doubt: Mapped[bool] = mapped_column(default=False)
