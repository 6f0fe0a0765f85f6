from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import BigInteger, ForeignKey, Index, LargeBinary, UniqueConstraint, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.assignments.models import Assignment, Entry
from app.base import clock
from app.base.db import Record
from app.papers.facts.words import Basis
from app.people.identity.models import Student
from problems.text import Text

_OWNED: dict[str, Any] = {"cascade": "all, delete-orphan", "passive_deletes": True}


def is_same_text(first: str, second: str) -> bool:
    return first.split() == second.split()


class Attempt(Record):
    """One student's paper. It is made at publishing, long before it is started."""

    __tablename__ = "attempts"
    __table_args__ = (UniqueConstraint("assignment_id", "student_id", "number"),)

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"))
    student_id: Mapped[int] = mapped_column(ForeignKey("students.id", ondelete="CASCADE"), index=True)
    number: Mapped[int] = mapped_column(default=1)
    manual_number: Mapped[int | None]

    started_at: Mapped[datetime | None]
    printed_at: Mapped[datetime | None]
    submitted_at: Mapped[datetime | None]
    ended_by: Mapped[str | None]
    # When the student first saw the keys of this paper, since it last ended.
    keys_seen_at: Mapped[datetime | None]

    # Caches of what `timing` derives from the rules and the extensions: the student's allowance, and when a started
    # paper ends.
    extra_minutes: Mapped[int] = mapped_column(default=0)
    own_close: Mapped[datetime | None]
    cut_off_at: Mapped[datetime | None]
    ends_at: Mapped[datetime | None]

    # Kept here so that a save touches no other table: the fields that take answers (see `saving.as_writable`), the
    # saves so far, and the room that they take.
    stored_bytes: Mapped[int] = mapped_column(default=0, server_default="0")
    writable: Mapped[str] = mapped_column(default="")
    saves: Mapped[int] = mapped_column(default=0)
    saved_at: Mapped[datetime | None]

    marked_at: Mapped[datetime | None] = mapped_column(index=True)
    marking_failed_at: Mapped[datetime | None]
    # When a worker took the paper to mark it. Other workers leave it alone for a while.
    taken_at: Mapped[datetime | None]
    # It grows with every change to the facts of a marked paper, so a preview can tell that it is stale.
    revision: Mapped[int] = mapped_column(default=0, server_default="0")

    # Caches of what `scoring` derives. The score (0..1) is what is left after the share lost to lateness.
    days_late: Mapped[int] = mapped_column(default=0, server_default="0")
    late_share: Mapped[float] = mapped_column(default=0.0)
    score: Mapped[float | None]
    is_provisional: Mapped[bool] = mapped_column(default=False, server_default=false())

    assignment: Mapped[Assignment] = relationship()
    student: Mapped[Student] = relationship()
    parts: Mapped[list["Part"]] = relationship(
        back_populates="attempt", order_by="Part.position", cascade="all, delete-orphan", passive_deletes=True
    )
    flags: Mapped[list["Suspicion"]] = relationship(
        back_populates="attempt", foreign_keys="Suspicion.attempt_id", order_by="Suspicion.position", **_OWNED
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
    # The text that this student has, where the entry has since gone on to a corrected one.
    own_digest: Mapped[str | None]
    # What its marks were made against, and a digest of the answers that they were made from.
    key_digest: Mapped[str | None]
    tolerance: Mapped[float | None]
    answers_digest: Mapped[str] = mapped_column(default="", server_default="")
    # A cache of the share of its item's points that it earned.
    score: Mapped[float | None]

    attempt: Mapped[Attempt] = relationship(back_populates="parts")
    entry: Mapped[Entry] = relationship()
    marks: Mapped[list["Mark"]] = relationship(
        back_populates="part", order_by="Mark.position", cascade="all, delete-orphan", passive_deletes=True
    )
    tries: Mapped[list["Try"]] = relationship(order_by="Try.id", cascade="all, delete-orphan", passive_deletes=True)
    rulings: Mapped[list["Ruling"]] = relationship(order_by="Ruling.id", **_OWNED)

    @property
    def digest(self) -> str:
        """Names the text that this student is shown."""
        return self.own_digest or self.entry.digest

    @property
    def asked(self) -> list[str] | None:
        return self.entry.asked

    @property
    def with_formula(self) -> list[str] | None:
        return self.entry.with_formula

    def field(self, name: str) -> str:
        """The name under which this part's field is sent and logged."""
        return f"{self.position}.{name}"


class Answer(Record):
    """The log of what was typed. A field's answer is its row with the highest (stamp, id)."""

    __tablename__ = "answers"
    __table_args__ = (Index(None, "attempt_id", "field", "stamp", "id"),)

    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"))
    field: Mapped[str]
    text: Mapped[str]
    lang: Mapped[str]
    # When it was typed, in milliseconds of the server's clock. It orders answers, and never meets a deadline.
    stamp: Mapped[int] = mapped_column(BigInteger)
    saved_at: Mapped[datetime]


class LateAnswer(Record):
    """An answer that arrived after its paper had ended. It counts only if it is accepted."""

    __tablename__ = "late_answers"
    __table_args__ = (UniqueConstraint("attempt_id", "field", "stamp"),)

    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"))
    field: Mapped[str]
    text: Mapped[str]
    lang: Mapped[str]
    stamp: Mapped[int] = mapped_column(BigInteger)
    arrived_at: Mapped[datetime]
    # The job that takes it into the paper, once it is accepted.
    job_id: Mapped[int | None] = mapped_column(ForeignKey("jobs.id", ondelete="SET NULL"), index=True)

    attempt: Mapped[Attempt] = relationship()


class Judged:
    """What the grader said of one step. A question is a single step."""

    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id", ondelete="CASCADE"))
    step: Mapped[str]
    typed: Mapped[str]
    # The same for every way to type one answer: `2 m³` and `2000 L ` mean the same.
    meaning: Mapped[str] = mapped_column(default="", server_default="")
    verdict: Mapped[str]
    credit: Mapped[float]
    feedback_en: Mapped[str]
    feedback_ru: Mapped[str]

    @property
    def feedback(self) -> Text:
        return Text(self.feedback_en, self.feedback_ru)

    def has_answer_of(self, other: "Judged") -> bool:
        is_alike = is_same_text(self.typed, other.typed) or (bool(self.meaning) and self.meaning == other.meaning)
        return self.step == other.step and is_alike


class Try(Judged, Record):
    """A step checked before handing in. `spent` says that it used up a try."""

    __tablename__ = "tries"

    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id", ondelete="CASCADE"), index=True)
    spent: Mapped[bool]
    checked_at: Mapped[datetime]
    # A digest of the answers above this one. Once they change, the verdict may no longer hold.
    rests_on: Mapped[str | None]
    # What it earns by a key that was corrected afterwards. None: the key is the one that judged it.
    corrected_credit: Mapped[float | None]


class Mark(Judged, Record):
    """The grader's word on a step of a paper that is handed in. Marking again updates the row in place."""

    __tablename__ = "marks"
    __table_args__ = (UniqueConstraint("part_id", "step"),)

    position: Mapped[int]
    mistake: Mapped[str | None]
    read_as: Mapped[str | None]
    # Its share of the part's score, against the other steps.
    weight: Mapped[float] = mapped_column(default=1.0, server_default="1")
    # A value that the student chooses earns nothing, but costs a step's credit when out of range.
    is_choice: Mapped[bool] = mapped_column(default=False)
    needs_teacher: Mapped[bool] = mapped_column(default=False)
    # The share of `credit` lost to earlier wrong tries.
    penalty: Mapped[float] = mapped_column(default=0.0)

    # Caches of what `scoring` derives: the credit after every decision, what decided it, and the queue it waits in.
    earned: Mapped[float] = mapped_column(default=0.0, server_default="0")
    basis: Mapped[str] = mapped_column(default=Basis.GRADER, server_default=Basis.GRADER.value)
    waits_in: Mapped[str | None] = mapped_column(index=True)

    part: Mapped[Part] = relationship(back_populates="marks")
    appeals: Mapped[list["Appeal"]] = relationship(back_populates="mark", order_by="Appeal.id", **_OWNED)


class Ruling(Record):
    """A teacher's decision about the credit for a part. It is never changed, but it can be withdrawn."""

    __tablename__ = "rulings"

    part_id: Mapped[int] = mapped_column(ForeignKey("parts.id", ondelete="CASCADE"), index=True)
    kind: Mapped[str]
    # None: the part as a whole.
    step: Mapped[str | None]
    # It holds only for this: the step's answer as typed, or the part's `answers_digest`. See `RulingKind`.
    about: Mapped[str]
    credit: Mapped[float] = mapped_column(default=0.0)
    comment: Mapped[str] = mapped_column(default="")
    # The regrade that made it, if one did.
    regrade_id: Mapped[int | None] = mapped_column(index=True)
    made_at: Mapped[datetime] = mapped_column(default=clock.now)
    withdrawn_at: Mapped[datetime | None]


class Appeal(Record):
    """A student's objection to the mark for one answer. Whether it is granted follows from the credit."""

    __tablename__ = "appeals"

    mark_id: Mapped[int] = mapped_column(ForeignKey("marks.id", ondelete="CASCADE"), index=True)
    # The answer and its credit when the appeal was sent.
    about: Mapped[str] = mapped_column(server_default="")
    earned_before: Mapped[float] = mapped_column(server_default="0")
    text: Mapped[str]
    sent_at: Mapped[datetime] = mapped_column(default=clock.now)
    reply: Mapped[str] = mapped_column(default="")
    answered_at: Mapped[datetime | None]
    # What the step earned once the teacher had answered.
    earned_after: Mapped[float | None]

    mark: Mapped[Mark] = relationship(back_populates="appeals")


class Suspicion(Record):
    """A part of a paper that fits the variant on `source`. Unless it is cleared, its follow-through earns nothing."""

    __tablename__ = "suspicions"
    __table_args__ = (UniqueConstraint("attempt_id", "position"),)

    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"))
    position: Mapped[int]
    source_id: Mapped[int | None] = mapped_column(ForeignKey("attempts.id", ondelete="SET NULL"), index=True)
    # The answers that fit it, by step. The flag and its decision hold only while they stand.
    about: Mapped[dict[str, str]] = mapped_column(server_default="{}")
    decision: Mapped[str | None]
    # A cache of whether it stands in the teacher's queue.
    is_waiting: Mapped[bool] = mapped_column(default=False, server_default=false())

    attempt: Mapped[Attempt] = relationship(back_populates="flags", foreign_keys=attempt_id)
    source: Mapped[Attempt | None] = relationship(foreign_keys=source_id)

    @property
    def group_id(self) -> int:
        return self.attempt.group_id


class Extension(Record):
    """A teacher's decision about time. It is never changed, but it can be withdrawn."""

    __tablename__ = "extensions"

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    # None: everyone, and also those who get their paper later.
    attempt_id: Mapped[int | None] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"), index=True)
    kind: Mapped[str]
    minutes: Mapped[int] = mapped_column(default=0)
    until: Mapped[datetime | None]
    made_at: Mapped[datetime] = mapped_column(default=clock.now)
    withdrawn_at: Mapped[datetime | None]

    assignment: Mapped[Assignment] = relationship()

    @property
    def group_id(self) -> int:
        return self.assignment.group_id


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
