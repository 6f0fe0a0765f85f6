from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey, LargeBinary
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import Record
from app.base.jobs.models import Job
from app.people.identity.models import Student


class Printout(Record):
    """A PDF that was asked for. It lives in the database, so every web node can serve it."""

    __tablename__ = "printouts"

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    # None: the whole group.
    student_id: Mapped[int | None] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"), index=True)
    job_id: Mapped[int | None] = mapped_column(ForeignKey("jobs.id", ondelete="SET NULL"), index=True)
    # The fields of a `press.Order`.
    order: Mapped[dict[str, Any]]
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    # A digest of the papers, keys and rules that it was made from.
    basis: Mapped[str | None]
    pages: Mapped[int | None]
    pdf: Mapped[bytes | None] = mapped_column(LargeBinary, deferred=True)

    assignment: Mapped[Assignment] = relationship()
    student: Mapped[Student | None] = relationship()
    job: Mapped[Job | None] = relationship()

    @property
    def group_id(self) -> int:
        return self.assignment.group_id
