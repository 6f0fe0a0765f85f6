from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.assignments.models import Entry
from app.base.db import Record
from app.base.jobs.models import DONE, Job
from app.papers.kinds.base import Key

# The columns of an entry that a regrade sets.
RULES = ("key_digest", "tolerance", "dropped")


class Cause(StrEnum):
    KEY = "key"
    NEWEST = "newest"
    TOLERANCE = "tolerance"
    DROP = "drop"
    RESTORE = "restore"


class Regrade(Record):
    """A change of how one entry is marked. It is previewed first, and changes nothing until it is applied."""

    __tablename__ = "regrades"

    entry_id: Mapped[int] = mapped_column(ForeignKey("entries.id", ondelete="CASCADE"), index=True)
    cause: Mapped[str]
    # The entry's RULES as they were when this was proposed, and as they are to be.
    before: Mapped[dict[str, Any]]
    after: Mapped[dict[str, Any]]
    # [a paper's id, its score, its new score, its new score if no mark is lowered], for papers that would change.
    preview: Mapped[list[Any] | None]
    # A digest of the papers as the preview found them. If they have changed since, it is made again.
    basis: Mapped[str | None]
    never_lower: Mapped[bool] = mapped_column(default=False)
    applied_at: Mapped[datetime | None]
    author: Mapped[str] = mapped_column(default="")
    # The preview's job, and then the one that applies it.
    job_id: Mapped[int | None] = mapped_column(ForeignKey("jobs.id", ondelete="SET NULL"), index=True)

    entry: Mapped[Entry] = relationship()
    job: Mapped[Job | None] = relationship()

    @property
    def group_id(self) -> int:
        return self.entry.group_id

    @property
    def is_busy(self) -> bool:
        return self.job is not None and self.job.state != DONE

    @property
    def marks_again(self) -> bool:
        """Dropping changes what an entry is worth, and none of its marks."""
        return self.cause not in (Cause.DROP, Cause.RESTORE)


def rules_of(entry: Entry) -> dict[str, Any]:
    return {name: getattr(entry, name) for name in RULES}


def key_in(rules: dict[str, Any]) -> Key:
    return Key(rules["key_digest"], rules["tolerance"])
