"""Making a backup of a database that may be in use, and may be of an older release."""

import logging
from pathlib import Path

import sqlalchemy as sa

from app.base import clock
from app.base.settings import Settings, portable_settings
from app.migrations.upgrading import alone, check_known, migrate, revision_of
from app.running.backups import archive
from app.running.backups.files import connected, explained, replacing, scratch_file
from app.running.backups.tables import copy_rows
from problems.errors import InputError

FOLDER = "backups"

log = logging.getLogger(__name__)


def back_up(settings: Settings, engine: sa.Engine, path: Path, scratch_in: Path | None = None) -> None:
    manifest = archive.Manifest(
        made_at=clock.now().isoformat(timespec="seconds"),
        secret=settings.secret.decode(),
        settings=portable_settings(settings.data),
    )
    with (
        explained(f"cannot write the backup {path}", f"не удалось записать копию {path}"),
        scratch_file(scratch_in) as copy,
    ):
        _check_replaceable(path)
        with replacing(path) as file:
            snapshot(engine, copy)
            archive.pack(file, manifest, copy)


def back_up_before(event: str, settings: Settings, engine: sa.Engine) -> Path:
    """A backup in the data folder, made unasked ahead of a change that cannot be undone."""
    path = kept_path(settings, f"before-{event}", ".zip")
    back_up(settings, engine, path)
    log.info("Backed up to %s", path)
    return path


def kept_path(settings: Settings, name: str, suffix: str) -> Path:
    return backups_folder(settings) / f"{name}-{clock.now():%Y%m%d-%H%M%S-%f}{suffix}"


def backups_folder(settings: Settings) -> Path:
    folder = settings.data / FOLDER
    with explained(f"cannot make {folder}", f"не удалось создать {folder}"):
        folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def snapshot(engine: sa.Engine, path: Path) -> None:
    """Write the database as it is at one moment to a new SQLite file. Writers carry on meanwhile."""
    with engine.connect() as source:
        if engine.name == "sqlite":
            source.exec_driver_sql("VACUUM INTO ?", (str(path),))
            return
        source.execution_options(isolation_level="REPEATABLE READ", postgresql_readonly=True)
        revision = revision_of(source)
        check_known(revision)
        with connected(path) as copy, alone(copy) as target:
            migrate(target, revision or "base")
            copy_rows(source, target)


def _check_replaceable(path: Path) -> None:
    if path.exists() and not (path.is_file() and (path.stat().st_size == 0 or archive.looks_like_backup(path))):
        raise InputError(
            f"{path} exists and is not a backup file; give the name of a new file",
            f"{path} уже существует, и это не резервная копия; укажите имя нового файла",
        )
