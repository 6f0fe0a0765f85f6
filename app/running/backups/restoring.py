"""Restoring a backup. The file is unpacked, checked and migrated before the installation is touched."""

import os
import shutil
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from app.base.settings import MIN_SECRET_LENGTH, SECRET_FILE, SETTINGS_FILE, Settings, existing_secret, load_settings
from app.migrations.upgrading import is_known, revision_of, stored_revision, upgrade
from app.running.backups import archive, targets
from app.running.backups.files import connected, explained, replacing, scratch_file
from app.running.backups.saving import back_up_before, kept_path
from problems.errors import InputError


class Restored(NamedTuple):
    made_at: str
    # Where the installation that was replaced is kept.
    kept: Path | None


def restore(path: Path, folder: Path, overwrite: bool = False) -> Restored:
    with explained(f"cannot restore {path}", f"не удалось восстановить {path}"), scratch_file() as database:
        manifest = unpack_checked(path, database)
        settings = load_settings(folder, secret=existing_secret(folder) or manifest.secret)
        with connected(settings.database_url) as engine:
            kept = _make_way(settings, engine, manifest, overwrite)
            with replacing(folder / SECRET_FILE) as secret:
                secret.write(f"{manifest.secret}\n".encode())
                secret.flush()  # A full disk must show before the database changes.
                targets.fill(engine, database)
        if manifest.settings and not (folder / SETTINGS_FILE).exists():
            with replacing(folder / SETTINGS_FILE) as file:
                file.write(manifest.settings.encode())
    return Restored(manifest.made_at, kept)


def unpack_checked(path: Path, database: Path) -> archive.Manifest:
    """Write the backup's database to a new file, see that it is whole, and migrate it."""
    manifest = archive.unpack(path, database)
    with connected(database) as engine:
        try:
            with engine.connect() as connection:
                is_whole = connection.exec_driver_sql("PRAGMA quick_check(1)").scalar() == "ok"
                revision = revision_of(connection)
        except sa.exc.DatabaseError as error:
            raise archive.damaged(path) from error
        if not is_whole or revision is None or len(manifest.secret) < MIN_SECRET_LENGTH:
            raise archive.damaged(path)
        if not is_known(revision):
            raise archive.too_new(path)
        upgrade(engine)
    return manifest


def _make_way(settings: Settings, engine: sa.Engine, manifest: archive.Manifest, overwrite: bool) -> Path | None:
    has_other_secret = settings.secret != manifest.secret.encode()
    if has_other_secret and os.environ.get("STEPMARK_SECRET"):
        raise InputError(
            "STEPMARK_SECRET is not this backup's secret, so no access code would work; unset it",
            "STEPMARK_SECRET не совпадает с секретом из копии, и коды доступа не подойдут; уберите эту переменную",
        )
    is_occupied = targets.is_occupied(engine)
    if (is_occupied or has_other_secret) and not overwrite:
        raise InputError(
            f"there is an installation in {settings.data} already; restore to a new folder, or add --force",
            f"в папке {settings.data} уже есть установка; укажите новую папку или добавьте --force",
        )
    if is_occupied:
        targets.check_idle(engine)
        if engine.name != "sqlite" and is_known(stored_revision(engine)):
            return back_up_before("restore", settings, engine)
    return _keep_files(settings, engine) if is_occupied or has_other_secret else None


def _keep_files(settings: Settings, engine: sa.Engine) -> Path | None:
    """Plain copies, because the database may be too damaged to back up. Together they are a data folder."""
    database = targets.sqlite_files(engine) if engine.name == "sqlite" else []
    kept = kept_path(settings, "before-restore", "")
    kept.mkdir(mode=0o700)
    for path in (settings.data / SECRET_FILE, *database):
        if path.exists():
            shutil.copy(path, kept)
    return kept if database else None
