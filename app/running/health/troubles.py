"""What every teacher's page warns of. It takes two small reads and no write, so it works on a full disk."""

import math
import socket
import time
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path

import sqlalchemy as sa
from flask import current_app
from flask.sansio.app import App
from flask_babel import gettext as _
from flask_babel import ngettext

from app.base import clock, disk
from app.base.db import db
from app.base.jobs import heartbeats
from app.base.settings import current_settings
from app.base.web.language import current_lang
from app.running.backups.daily import stored_schedule
from app.running.health.findings import Finding

OLD_BACKUP = timedelta(days=2)
REFUSAL_SECONDS = 30
# How SQLite and PostgreSQL refuse a write for lack of room.
_NO_ROOM = ("SQLITE_FULL", "SQLITE_IOERR_WRITE", "53100")


@dataclass
class Watch:
    """What this process has seen, by `time.monotonic`."""

    started: float = field(default_factory=time.monotonic)
    refused: float = -math.inf

    def note_error(self, context: sa.engine.ExceptionContext) -> None:
        """Only a refusal tells of a quota, or of the disk of a PostgreSQL on another machine."""
        error = context.original_exception
        if getattr(error, "sqlite_errorname", getattr(error, "sqlstate", None)) in _NO_ROOM:
            self.refused = time.monotonic()


def init_app(app: App) -> None:
    app.extensions["health"] = watch = Watch()
    sa.event.listen(app.extensions["engine"], "handle_error", watch.note_error)


def troubles() -> list[Finding]:
    workers = heartbeats.living_workers()
    of_disk, of_worker, of_backup = disk_trouble(workers), None if workers else silent_worker(), backup_trouble()
    # A full disk silences the worker and fails the backup too, and it is the thing to mend.
    is_full = of_disk is not None and of_disk.tone == "bad"
    # A server that has just started, perhaps after a week's rest, has yet to hear from its worker.
    is_starting = time.monotonic() - _watch().started < heartbeats.SILENCE.total_seconds()
    return list(filter(None, [of_disk] if is_full or is_starting else [of_disk, of_worker, of_backup]))


def tightest_disk(workers: dict[str, int]) -> tuple[str, int]:
    """Of this machine and the workers', the one with the fewest free bytes."""
    folders = [current_settings().data]
    if db.engine.name == "sqlite":
        folders.append(Path(db.engine.url.database or "").parent)
    machines = workers | {socket.gethostname(): min(map(disk.free_bytes, folders))}
    return min(machines.items(), key=lambda machine: machine[1])


def disk_trouble(workers: dict[str, int]) -> Finding | None:
    machine, free = tightest_disk(workers)
    was_refused = time.monotonic() - _watch().refused < REFUSAL_SECONDS
    if was_refused or (free < disk.FULL_BYTES and db.engine.name == "sqlite"):
        text = _(
            "The disk that holds the database is full, so answers may not be saved. Free some space on it now; "
            "no restart is needed. Students should keep their pages open: their browsers will send the answers again."
        )
        return Finding("bad", text)
    if free < disk.LOW_BYTES:
        text = _(
            "The server's disk is nearly full: %(size)s MB are left. Free some space before it stops the work.",
            size=free // disk.MEGABYTE,
        )
        return Finding("warn", text, _("Computer: %(name)s", name=machine))
    return None


def silent_worker() -> Finding:
    text = _(
        "Background work has stopped. An exam can go on, but PDFs, regrading, backups and some marks "
        "are waiting. Restart Stepmark when nobody is writing."
    )
    return Finding("warn", text, _("If the server runs with --no-worker, start “stepmark worker”."))


def backup_trouble() -> Finding | None:
    schedule = stored_schedule() if current_settings().daily_backups else None
    if schedule is None:
        return None
    if schedule.failure:
        text = _(
            "The daily backup has failed. See that the server's disk has room; it is tried again every 15 minutes."
        )
        return Finding("warn", text, schedule.failure[current_lang()])
    age = clock.now() - (schedule.made_at or schedule.begun_at)
    if age > OLD_BACKUP:
        text = ngettext(
            "No backup has been made for %(num)s day. Leave Stepmark running after the lesson, and it will make one.",
            "No backup has been made for %(num)s days. Leave Stepmark running after the lesson, and it will make one.",
            age.days,
        )
        return Finding("warn", text)
    return None


def _watch() -> Watch:
    return current_app.extensions["health"]
