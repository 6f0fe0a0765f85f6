from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import BigInteger, ForeignKey, LargeBinary, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.assignments.models import Assignment, Entry
from app.base import clock
from app.base.db import Record
from app.people.identity.models import Student
from problems.text import Text


class EndedBy(StrEnum):
    STUDENT = "student"
    TIME = "time"
    TEACHER = "teacher"


class Attempt(Record):
    """One student's paper. It is made at publishing, long before it is started."""

    __tablename__ = "attempts"
    __table_args__ = (UniqueConstraint("assignment_id", "student_id", "number"),)

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"), index=True)
    number: Mapped[int] = mapped_column(default=1)
    manual_number: Mapped[int | None]

    started_at: Mapped[datetime | None]
    # When a started paper ends. `timing.reschedule` derives it from the rules, an extension and a personal close.
    ends_at: Mapped[datetime | None]
    extra_minutes: Mapped[int] = mapped_column(default=0)
    own_close: Mapped[datetime | None]
    submitted_at: Mapped[datetime | None]
    ended_by: Mapped[str | None]

    # Kept here so that a save touches no other table: the fields that take answers, and the saves so far.
    writable: Mapped[str] = mapped_column(default="")
    saves: Mapped[int] = mapped_column(default=0)
    saved_at: Mapped[datetime | None]

    marked_at: Mapped[datetime | None] = mapped_column(index=True)
    marking_failed_at: Mapped[datetime | None]
    # While set, follow-through earns nothing: it waits for the teacher's word.
    follow_through_held: Mapped[bool] = mapped_column(default=False)
    # The share lost to lateness, and the score (0..1) after that loss.
    late_share: Mapped[float] = mapped_column(default=0.0)
    score: Mapped[float | None]

    assignment: Mapped[Assignment] = relationship()
    student: Mapped[Student] = relationship()
    parts: Mapped[list["Part"]] = relationship(
        back_populates="attempt", order_by="Part.position", cascade="all, delete-orphan", passive_deletes=True
    )

    @property
    def group_id(self) -> int:
        return self.assignment.group_id

    @property
    def is_open(self) -> bool:
        return self.started_at is not None and self.submitted_at is None


class Part(Record):
    """A problem or question on one paper, with that student's variant of it. Positions start at 1."""

    __tablename__ = "parts"
    __table_args__ = (UniqueConstraint("attempt_id", "position"),)

    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"))
    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id", ondelete="CASCADE"), index=True)
    position: Mapped[int]
    variant: Mapped[dict[str, Any]]
    # The share of its item's points that it earned.
    score: Mapped[float | None]

    attempt: Mapped[Attempt] = relationship(back_populates="parts")
    entry: Mapped[Entry] = relationship()
    marks: Mapped[list["Mark"]] = relationship(
        back_populates="part", order_by="Mark.position", cascade="all, delete-orphan", passive_deletes=True
    )
    tries: Mapped[list["Try"]] = relationship(order_by="Try.id", cascade="all, delete-orphan", passive_deletes=True)

    def field(self, name: str) -> str:
        """The name under which this part's field is sent and logged."""
        return f"{self.position}.{name}"


class Answer(Record):
    """The append-only log of what was typed. A field's answer is its row with the highest (stamp, id)."""

    __tablename__ = "answers"

    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"), index=True)
    field: Mapped[str]
    text: Mapped[str]
    lang: Mapped[str]
    # When it was typed, in milliseconds of the server's clock. It orders answers, and never meets a deadline.
    stamp: Mapped[int] = mapped_column(BigInteger)
    saved_at: Mapped[datetime]


class Judged:
    """What the grader said of one step. A question is a single step."""

    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id", ondelete="CASCADE"))
    step: Mapped[str]
    typed: Mapped[str]
    verdict: Mapped[str]
    credit: Mapped[float]
    feedback_en: Mapped[str]
    feedback_ru: Mapped[str]

    @property
    def feedback(self) -> Text:
        return Text(self.feedback_en, self.feedback_ru)


class Try(Judged, Record):
    """A step checked before handing in. `spent` says that it used up a try."""

    __tablename__ = "tries"

    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id", ondelete="CASCADE"), index=True)
    spent: Mapped[bool]
    checked_at: Mapped[datetime]


class Mark(Judged, Record):
    """A step's stored mark. Marking again updates the row in place, so an override survives it."""

    __tablename__ = "marks"
    __table_args__ = (UniqueConstraint("part_id", "step"),)

    position: Mapped[int]
    mistake: Mapped[str | None]
    read_as: Mapped[str | None]
    # A value that the student chooses earns nothing, but costs a step's credit when out of range.
    is_choice: Mapped[bool] = mapped_column(default=False)
    needs_teacher: Mapped[bool] = mapped_column(default=False)
    # The share of `credit` lost to earlier wrong tries.
    penalty: Mapped[float] = mapped_column(default=0.0)
    override: Mapped[float | None]
    comment: Mapped[str] = mapped_column(default="")

    part: Mapped[Part] = relationship(back_populates="marks")


class PhotoState(StrEnum):
    WAITING = "waiting"
    READY = "ready"
    DAMAGED = "damaged"
    TOO_LARGE = "too_large"


class Photo(Record):
    """A picture of handwritten working. It lives in the database, so every web node and every backup has it."""

    __tablename__ = "photos"

    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"), index=True)
    jpeg: Mapped[bytes] = mapped_column(LargeBinary, deferred=True, default=b"")
    added_at: Mapped[datetime]
    state: Mapped[str] = mapped_column(server_default=PhotoState.READY.value)
    # The file as it came, until the worker has made `jpeg` of it. Its hash stays, to know a second press by.
    digest: Mapped[str | None]
    upload: Mapped[bytes | None] = mapped_column(LargeBinary, deferred=True)


class MarkChange(Record):
    """A line of the audit log. It is never changed, and goes only when its paper does."""

    __tablename__ = "mark_changes"

    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"), index=True)
    changed_at: Mapped[datetime] = mapped_column(default=clock.now)
    # A name and not a link, so that it outlives the account. Empty when Stepmark acted by itself.
    author: Mapped[str]
    reason: Mapped[str]
    note: Mapped[str]
    before: Mapped[float | None]
    after: Mapped[float | None]
    # [the part's position, the step, its credit before, its credit after], for steps that had a mark already.
    steps: Mapped[list[Any]]

    attempt: Mapped[Attempt] = relationship()
