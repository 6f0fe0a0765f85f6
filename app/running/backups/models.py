from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.base.db import Base


class BackupSchedule(Base):
    """How the daily backups stand. There is one row, which every worker shares."""

    __tablename__ = "backup_schedule"

    name: Mapped[str] = mapped_column(primary_key=True)
    begun_at: Mapped[datetime]
    # The worker that moves this forward makes the backup.
    next_at: Mapped[datetime]
    # Since when a backup that is due has been waiting for an exam to end.
    put_off_at: Mapped[datetime | None]
    made_at: Mapped[datetime | None]
    # The machine and the path of the last one.
    place: Mapped[str] = mapped_column(default="")
    # The names of the files to keep, oldest first, on whichever machines they are.
    kept: Mapped[list[str]] = mapped_column(default=list)
    # Why the last try failed, by language. It is empty after a success.
    failure: Mapped[dict[str, str]] = mapped_column(default=dict)
