from datetime import datetime
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app import clock
from app.attempts.models import Attempt, Mark
from app.db import Record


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


class Appeal(Record):
    """A student's objection to one step's mark. A step is appealed once."""

    __tablename__ = "appeals"

    mark_id: Mapped[int] = mapped_column(ForeignKey("marks.id", ondelete="CASCADE"), unique=True)
    text: Mapped[str]
    sent_at: Mapped[datetime] = mapped_column(default=clock.now)
    reply: Mapped[str] = mapped_column(default="")
    answered_at: Mapped[datetime | None]
    is_granted: Mapped[bool] = mapped_column(default=False)

    mark: Mapped[Mark] = relationship()
