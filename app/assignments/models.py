import secrets
from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import JSON, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.base import clock
from app.base.db import Base, Record
from app.people.identity.models import Group
from grader.policy import DEFAULT_POLICY
from problems.text import Text


class Mode(StrEnum):
    PRACTICE = "practice"
    HOMEWORK = "homework"
    EXAM = "exam"


class Release(StrEnum):
    """When students see marks and solutions, unless the teacher releases them sooner."""

    ON_SUBMIT = "on_submit"
    AFTER_CLOSE = "after_close"
    MANUAL = "manual"


class Counting(StrEnum):
    """Which of a student's attempts gives the mark."""

    LAST = "last"
    BEST = "best"
    FIRST = "first"


class Shows(StrEnum):
    """How much of a problem's method the paper gives away. What a student cannot derive shows either way."""

    STEPS = "steps"
    FORMULAS = "formulas"


class Content(Base):
    """The whole text of a problem or a question under its hash. A row never changes."""

    __tablename__ = "contents"

    digest: Mapped[str] = mapped_column(primary_key=True)
    kind: Mapped[str]
    body: Mapped[str]


class Titled:
    title_en: Mapped[str] = mapped_column(default="")
    title_ru: Mapped[str] = mapped_column(default="")

    @property
    def title(self) -> Text:
        return Text(self.title_en, self.title_ru)

    @title.setter
    def title(self, title: Text) -> None:
        self.title_en, self.title_ru = title.en, title.ru


class Assignment(Titled, Record):
    __tablename__ = "assignments"

    group_id: Mapped[int] = mapped_column(ForeignKey("groups.id", ondelete="CASCADE"), index=True)
    # Set on a stage of a project, whose papers app.projects makes.
    project_id: Mapped[int | None] = mapped_column(ForeignKey("projects.id", ondelete="CASCADE"), index=True)
    instructions: Mapped[str] = mapped_column(default="")
    mode: Mapped[str]
    seed: Mapped[str] = mapped_column(default=lambda: secrets.token_hex(16))
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    published_at: Mapped[datetime | None]

    opens_at: Mapped[datetime | None]
    due_at: Mapped[datetime | None]
    closes_at: Mapped[datetime | None]
    minutes: Mapped[int | None]
    # The share of the score lost for each day begun after `due_at`. None: late work is not accepted.
    late_penalty: Mapped[float | None]
    # The room password is derived from this counter and the installation's secret; 0 asks for none.
    password_serial: Mapped[int] = mapped_column(default=0)

    release: Mapped[str] = mapped_column(default=Release.MANUAL)
    released_at: Mapped[datetime | None]
    # Set once results have come out because every window had closed. One student's later window leaves them out.
    keys_out_at: Mapped[datetime | None]
    counting: Mapped[str] = mapped_column(default=Counting.LAST)

    # Whether answers can be checked before handing in, how many wrong tries a step has, and what each costs.
    checks: Mapped[bool] = mapped_column(default=False)
    tries: Mapped[int | None]
    try_penalty: Mapped[float] = mapped_column(default=0.0)
    hints: Mapped[bool] = mapped_column(default=False)
    fresh_variants: Mapped[bool] = mapped_column(default=False)
    photos: Mapped[bool] = mapped_column(default=False)

    shows: Mapped[str] = mapped_column(default=Shows.STEPS, server_default=Shows.FORMULAS.value)
    unit_shown: Mapped[bool] = mapped_column(default=False)
    follow_through: Mapped[float] = mapped_column(default=DEFAULT_POLICY.follow_through)
    missing_unit: Mapped[float] = mapped_column(default=DEFAULT_POLICY.missing_unit)
    early_rounding: Mapped[float] = mapped_column(default=DEFAULT_POLICY.early_rounding)

    # The manual's variants, if it has any: [{"number", "problem", "given"}], and numbers set by hand by student id.
    manual_variants: Mapped[list[Any]] = mapped_column(default=list, deferred=True)
    manual_numbers: Mapped[dict[str, Any]] = mapped_column(default=dict, deferred=True)
    uses_manual: Mapped[bool] = mapped_column(default=False)

    group: Mapped[Group] = relationship()
    items: Mapped[list["Item"]] = relationship(
        back_populates="assignment", order_by="Item.position", cascade="all, delete-orphan", passive_deletes=True
    )

    @property
    def last_moment(self) -> datetime | None:
        """When work stops being accepted, before anyone's extra time."""
        return self.due_at if self.due_at and self.late_penalty is None else self.closes_at

    @property
    def is_past(self) -> bool:
        return self.last_moment is not None and self.last_moment <= clock.now()

    @property
    def points(self) -> float:
        return sum(item.count * item.points for item in self.items)


class Item(Titled, Record):
    """A place on every paper: `count` entries of its pool, each worth `points`. A fixed item is a pool of one."""

    __tablename__ = "items"

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id", ondelete="CASCADE"), index=True)
    position: Mapped[int]
    count: Mapped[int] = mapped_column(default=1)
    points: Mapped[float]

    assignment: Mapped[Assignment] = relationship(back_populates="items")
    entries: Mapped[list["Entry"]] = relationship(
        back_populates="item", order_by="Entry.id", cascade="all, delete-orphan", passive_deletes=True
    )

    @property
    def group_id(self) -> int:
        return self.assignment.group_id


class Entry(Titled, Record):
    """One problem or question in an item's pool, with how it is asked and marked in this assignment."""

    __tablename__ = "entries"

    item_id: Mapped[int] = mapped_column(ForeignKey("items.id", ondelete="CASCADE"), index=True)
    kind: Mapped[str]
    source: Mapped[str]
    ref: Mapped[str]
    # What new papers show, and the version that papers are marked against. A corrected key makes them differ.
    digest: Mapped[str] = mapped_column(ForeignKey("contents.digest"))
    key_digest: Mapped[str] = mapped_column(ForeignKey("contents.digest"))
    # Names of the steps that are asked (None: all), and of those asked as multiple choice.
    asked: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    as_choice: Mapped[list[Any]] = mapped_column(default=list)
    # Names of the steps whose formula the teacher asks for too (None: of none).
    with_formula: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    tolerance: Mapped[float | None]
    # A dropped entry gives everyone who had it full points, so that papers stay worth the same.
    dropped: Mapped[bool] = mapped_column(default=False)
    # Set when the group needed more distinct variants than there are: how many were found.
    distinct_variants: Mapped[int | None]

    item: Mapped[Item] = relationship(back_populates="entries")

    @property
    def group_id(self) -> int:
        return self.item.group_id


class ConfirmedKey(Base):
    """A teacher has checked the model-labelled key of this exact content."""

    __tablename__ = "confirmed_keys"

    teacher_id: Mapped[int] = mapped_column(ForeignKey("teachers.id", ondelete="CASCADE"), primary_key=True)
    digest: Mapped[str] = mapped_column(primary_key=True)
    confirmed_at: Mapped[datetime]
