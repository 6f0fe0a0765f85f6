from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.base import clock
from app.base.db import Record
from app.papers.facts.models import Mark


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
