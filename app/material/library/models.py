from datetime import datetime
from pathlib import PurePath
from typing import Any

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.assignments.models import Titled
from app.base import clock
from app.base.db import Base, Record
from app.base.jobs.models import Job
from app.people.identity.models import Teacher
from problems.text import Text

PROBLEM, QUESTION = "problem", "question"
# What an upload holds: Stepmark's own files, or another system's questions.
COURSE, BANK = "course", "bank"


class Course(Titled, Record):
    """`slug` is the name of its folder in a download."""

    __tablename__ = "courses"

    teacher_id: Mapped[int] = mapped_column(ForeignKey("teachers.id", ondelete="CASCADE"), index=True)
    slug: Mapped[str]
    archived: Mapped[bool] = mapped_column(default=False)
    # Set while it only gathers the pieces of an import, which nobody may see until all are written.
    hidden_at: Mapped[datetime | None]

    pieces: Mapped[list["Piece"]] = relationship(back_populates="course", order_by="Piece.id", passive_deletes=True)


class CourseFile(Base):
    """A file of the course's folder that is neither a problem nor questions: course.toml, a table, a figure."""

    __tablename__ = "course_files"

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), primary_key=True)
    path: Mapped[str] = mapped_column(primary_key=True)
    text: Mapped[str]


class Piece(Titled, Record):
    """A problem or a question. `text` is the TOML that the author works on, which need not be valid."""

    __tablename__ = "pieces"

    course_id: Mapped[int] = mapped_column(ForeignKey("courses.id", ondelete="CASCADE"), index=True)
    kind: Mapped[str]
    # Empty until a piece written in the form is first published, and so has a title to be named after.
    name: Mapped[str] = mapped_column(default="")
    text: Mapped[str] = mapped_column(default="", deferred=True)
    # A question's pictures stay out of `text`, where they would drown it.
    images: Mapped[dict[str, Any]] = mapped_column(default=dict, deferred=True)
    # Counts changes of `text`, so that two windows cannot overwrite each other unnoticed.
    revision: Mapped[int] = mapped_column(default=0)
    has_draft: Mapped[bool] = mapped_column(default=True)
    archived: Mapped[bool] = mapped_column(default=False)

    # Of the newest version; `number` is 0 before the first.
    number: Mapped[int] = mapped_column(default=0)
    digest: Mapped[str | None] = mapped_column(ForeignKey("contents.digest"))
    topic_en: Mapped[str] = mapped_column(default="")
    topic_ru: Mapped[str] = mapped_column(default="")
    points: Mapped[float] = mapped_column(default=1.0)

    course: Mapped[Course] = relationship(back_populates="pieces")
    versions: Mapped[list["Version"]] = relationship(order_by="Version.number.desc()", viewonly=True)

    @property
    def topic(self) -> Text:
        return Text(self.topic_en, self.topic_ru)

    @property
    def is_offered(self) -> bool:
        return bool(self.digest) and not self.archived


class Version(Record):
    """A row never changes."""

    __tablename__ = "versions"
    __table_args__ = (UniqueConstraint("piece_id", "number"),)

    piece_id: Mapped[int] = mapped_column(ForeignKey("pieces.id", ondelete="CASCADE"))
    number: Mapped[int]
    digest: Mapped[str] = mapped_column(ForeignKey("contents.digest"))
    published_at: Mapped[datetime] = mapped_column(default=clock.now)

    piece: Mapped[Piece] = relationship()


class Upload(Record):
    """A teacher's file, and what has come of it. It is kept for a day."""

    __tablename__ = "pending_imports"

    teacher_id: Mapped[int] = mapped_column(ForeignKey("teachers.id", ondelete="CASCADE"), index=True)
    job_id: Mapped[int | None] = mapped_column(ForeignKey("jobs.id", ondelete="SET NULL"), index=True)
    purpose: Mapped[str]
    name: Mapped[str]
    digest: Mapped[str]
    is_small: Mapped[bool]
    uploaded_at: Mapped[datetime] = mapped_column(default=clock.now)
    preview: Mapped[list[Any] | None] = mapped_column(JSON(none_as_null=True), deferred=True)
    # Its saving has been ordered.
    is_taken: Mapped[bool] = mapped_column(default=False)
    # What was saved, or else the "refusal" in both languages.
    outcome: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))

    teacher: Mapped[Teacher] = relationship()
    job: Mapped[Job | None] = relationship()

    @property
    def stem(self) -> str:
        return PurePath(self.name).stem[:200]


class UploadPart(Base):
    """A file is stored in parts, since writing it whole would keep other writers waiting."""

    __tablename__ = "upload_parts"

    upload_id: Mapped[int] = mapped_column(ForeignKey("pending_imports.id", ondelete="CASCADE"), primary_key=True)
    start: Mapped[int] = mapped_column(primary_key=True)
    data: Mapped[bytes]
