"""The backup that a worker makes each day. It has a thread of its own, so no job waits for it."""

import logging
import shutil
import socket
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

import sqlalchemy as sa

from app.assignments.models import Assignment, Mode
from app.base import clock, disk
from app.base.db import db
from app.base.settings import Settings, current_settings
from app.papers.facts.models import Attempt
from app.running.backups.files import explained
from app.running.backups.models import BackupSchedule
from app.running.backups.restoring import unpack_checked
from app.running.backups.saving import FOLDER, back_up, backups_folder
from problems.errors import InputError
from problems.text import LANGUAGES

TICK_SECONDS = 30
DAY = timedelta(days=1)
# A new installation has nothing to lose yet, and an upgraded one has just been backed up.
FIRST_WAIT = timedelta(hours=1)
RETRY = timedelta(minutes=15)
# A backup that has not ended by then has died with its worker.
LONGEST_RUN = timedelta(hours=3)
# An exam may stay open for days, and its answers need a backup too.
LONGEST_PUT_OFF = timedelta(hours=12)
EXAM_QUIET, EXAM_SOON = timedelta(minutes=30), timedelta(minutes=15)
_ROW = "daily"
_STAMP = "%Y%m%d-%H%M%S"

log = logging.getLogger(__name__)


def stored_schedule() -> BackupSchedule | None:
    return db.session.get(BackupSchedule, _ROW, populate_existing=True)


def back_up_if_due() -> None:
    settings = current_settings()
    if not settings.daily_backups:
        return
    schedule = stored_schedule() or _begin_schedule()
    now = clock.now()
    _tidy(settings, schedule)
    # A time more than a day ahead was set by a clock that was wrong.
    if now < schedule.next_at < now + DAY + RETRY or _put_off(schedule) or not _claim(schedule, now + LONGEST_RUN):
        return
    try:
        path = _make(settings, now)
    except Exception as error:
        log.exception("The daily backup failed")
        schedule.failure = {
            lang: error.message(lang) if isinstance(error, InputError) else type(error).__name__ for lang in LANGUAGES
        }
        schedule.next_at = clock.now() + RETRY
    else:
        log.info("Backed up to %s", path)
        schedule.made_at, schedule.next_at, schedule.put_off_at, schedule.failure = now, now + DAY, None, {}
        schedule.place = f"{socket.gethostname()}: {path}"
        schedule.kept = [*schedule.kept, path.name][-settings.daily_backups :]
    db.session.commit()
    _tidy(settings, schedule)


def _begin_schedule() -> BackupSchedule:
    now = clock.now()
    first = db.insert(BackupSchedule).values(name=_ROW, begun_at=now, next_at=now + FIRST_WAIT)
    db.session.execute(first.on_conflict_do_nothing())
    db.session.commit()
    return db.session.get_one(BackupSchedule, _ROW)


def _put_off(schedule: BackupSchedule) -> bool:
    if not _is_exam_time():
        return False
    schedule.put_off_at = schedule.put_off_at or clock.now()
    db.session.commit()
    return abs(clock.now() - schedule.put_off_at) < LONGEST_PUT_OFF


def _is_exam_time() -> bool:
    """Whether an exam or other timed work is being written, or is about to open."""
    now = clock.now()
    against_time = (Assignment.mode == Mode.EXAM) | Assignment.minutes.is_not(None)
    active_at = sa.func.coalesce(Attempt.saved_at, Attempt.started_at)
    writing = sa.select(Attempt.id).join(Attempt.assignment).where(against_time, Attempt.submitted_at.is_(None))
    opening = sa.select(Assignment.id).where(against_time, Assignment.published_at.is_not(None))
    return bool(
        db.session.scalar(writing.where(active_at > now - EXAM_QUIET).limit(1))
        or db.session.scalar(opening.where(Assignment.opens_at.between(now - EXAM_SOON, now + EXAM_SOON)).limit(1))
    )


def _claim(schedule: BackupSchedule, until: datetime) -> bool:
    """Of the workers that found the backup due, one succeeds."""
    claim = sa.update(BackupSchedule).filter_by(next_at=schedule.next_at).values(next_at=until)
    is_mine = db.session.scalar(claim.returning(BackupSchedule.name)) is not None
    db.session.commit()
    return is_mine


def _make(settings: Settings, now: datetime) -> Path:
    """The file gets its name only after it has opened as it would for a restore."""
    folder = backups_folder(settings)
    path, work = folder / f"daily-{now:{_STAMP}}.zip", folder / f".unfinished-{now:{_STAMP}}"
    try:
        with explained(f"cannot write the backup {path}", f"не удалось записать копию {path}"):
            _check_room(folder)
            work.mkdir(mode=0o700)
            back_up(settings, db.engine, work / path.name, scratch_in=work)
            unpack_checked(work / path.name, work / "trial.sqlite")
            return (work / path.name).replace(path)
    finally:
        shutil.rmtree(work, ignore_errors=True)


def _check_room(folder: Path) -> None:
    """A plain copy of the database lies beside the packed one for a while, and photos do not pack."""
    in_sqlite = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    with db.engine.connect() as connection:
        query = in_sqlite if db.engine.name == "sqlite" else "SELECT pg_database_size(current_database())"
        size = connection.exec_driver_sql(query).scalar_one()
    needed, free = (2 * size + disk.LOW_BYTES) // disk.MEGABYTE + 1, disk.free_bytes(folder) // disk.MEGABYTE
    if free < needed:
        raise InputError(
            f"a backup needs {needed} MB free in {folder}, and there are {free} MB",
            f"для копии нужно {needed} МБ свободного места в {folder}, а есть {free} МБ",
        )


def _tidy(settings: Settings, schedule: BackupSchedule) -> None:
    """Each machine deletes its own files: those that newer backups have replaced, and what a dead worker left."""
    folder = settings.data / FOLDER
    for work in folder.glob(".unfinished-*"):
        if work.name <= f".unfinished-{clock.now() - LONGEST_RUN:{_STAMP}}":
            shutil.rmtree(work, ignore_errors=True)
    kept = schedule.kept[-settings.daily_backups :]
    if len(kept) == settings.daily_backups:
        for path in folder.glob("daily-????????-??????.zip"):
            if path.name < min(kept):
                with suppress(OSError):  # On Windows, someone may be copying it. That must not stop the next backup.
                    path.unlink()
