from datetime import datetime
from typing import Any

import sqlalchemy as sa
from sqlalchemy.orm import Mapped, mapped_column

from app.base import clock
from app.base.db import Base, Record

WAITING, RUNNING, DONE, FAILED = "waiting", "running", "done", "failed"


class Job(Record):
    """Work that is owed, written in the transaction that causes it."""

    __tablename__ = "jobs"
    __table_args__ = (sa.Index(None, "state", "run_at"), sa.Index(None, "task", "key"))

    task: Mapped[str]
    key: Mapped[str | None]
    arguments: Mapped[dict[str, Any]]
    group_id: Mapped[int | None] = mapped_column(sa.ForeignKey("groups.id", ondelete="CASCADE"), index=True)
    state: Mapped[str] = mapped_column(default=WAITING)
    tries: Mapped[int] = mapped_column(default=0)
    done: Mapped[int] = mapped_column(default=0)
    total: Mapped[int] = mapped_column(default=0)
    result: Mapped[dict[str, Any] | None]
    error: Mapped[str | None]
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    run_at: Mapped[datetime] = mapped_column(default=clock.now)
    # When it was last queued, or last heard of from its worker. A job that stays silent is queued again.
    seen_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]


class Heartbeat(Base):
    """The last word from a machine's workers."""

    __tablename__ = "heartbeats"

    machine: Mapped[str] = mapped_column(primary_key=True)
    seen_at: Mapped[datetime]
    # On the disk of its data folder.
    free_bytes: Mapped[int] = mapped_column(sa.BigInteger)
