from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.assignments.models import Assignment, Titled
from app.base import clock
from app.base.db import Record
from app.people.identity.models import Group, Student


class Project(Titled, Record):
    """A project as set for a group. Each stage is an assignment, with its own dates, release and marks."""

    __tablename__ = "projects"

    group_id: Mapped[int] = mapped_column(ForeignKey("groups.id", ondelete="CASCADE"), index=True)
    ref: Mapped[str]
    digest: Mapped[str] = mapped_column(ForeignKey("contents.digest"))
    seed: Mapped[str]
    uses_manual: Mapped[bool]
    # Whether a stage's right values are shown on handing it in, and replace the student's wrong ones.
    reveals: Mapped[bool]
    # Set when the group needed more distinct variants than there are: how many were found.
    distinct_variants: Mapped[int | None]
    created_at: Mapped[datetime] = mapped_column(default=clock.now)

    group: Mapped[Group] = relationship()
    stages: Mapped[list[Assignment]] = relationship(order_by=Assignment.id, cascade="all", passive_deletes=True)


class Enrolment(Record):
    """One student's variant of a project. A stage's paper is made from it when the student gets there."""

    __tablename__ = "enrolments"
    __table_args__ = (UniqueConstraint("project_id", "student_id"),)

    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id", ondelete="CASCADE"))
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"), index=True)
    variant: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    manual_number: Mapped[int | None]
    # The numbers, from 1, of the stages that the student's conclusions led past.
    skipped: Mapped[list[Any]] = mapped_column(default=list)

    project: Mapped[Project] = relationship()
    student: Mapped[Student] = relationship()

    @property
    def group_id(self) -> int:
        return self.project.group_id
