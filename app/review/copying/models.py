from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.base.db import Record
from app.papers.facts.models import Attempt

CLEARED, WITHHELD = "cleared", "withheld"


class Suspicion(Record):
    """A part of a paper that fits the variant on `source`. Until the teacher decides, follow-through is held."""

    __tablename__ = "suspicions"
    __table_args__ = (UniqueConstraint("attempt_id", "position"),)

    attempt_id: Mapped[int] = mapped_column(ForeignKey("attempts.id", ondelete="CASCADE"))
    position: Mapped[int]
    source_id: Mapped[int | None] = mapped_column(ForeignKey("attempts.id", ondelete="SET NULL"), index=True)
    steps: Mapped[list[str]]
    decision: Mapped[str | None]

    attempt: Mapped[Attempt] = relationship(foreign_keys=attempt_id)
    source: Mapped[Attempt | None] = relationship(foreign_keys=source_id)

    @property
    def group_id(self) -> int:
        return self.attempt.group_id
