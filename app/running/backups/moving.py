"""Moving an installation to another database. The old one is left as it was."""

import os

from app.base.settings import SETTINGS_FILE, Settings, settings_with
from app.migrations.upgrading import upgrade
from app.running.backups import targets
from app.running.backups.files import connected, explained, replacing, scratch_file
from app.running.backups.saving import snapshot
from problems.errors import InputError


def move(settings: Settings, url: str) -> None:
    if os.environ.get("STEPMARK_DATABASE_URL"):
        raise InputError(
            f"STEPMARK_DATABASE_URL would override the move; unset it, and name the old database in {SETTINGS_FILE}",
            f"STEPMARK_DATABASE_URL отменит перенос; уберите переменную и укажите прежнюю базу в {SETTINGS_FILE}",
        )
    with (
        explained("cannot move the database", "не удалось перенести базу данных"),
        connected(settings.database_url) as source,
        connected(url) as target,
        scratch_file() as database,
    ):
        if targets.is_occupied(target):
            raise InputError("the new database must be empty", "новая база данных должна быть пустой")
        targets.check_idle(source)
        snapshot(source, database)
        with connected(database) as copy:
            upgrade(copy)
        with replacing(settings.data / SETTINGS_FILE) as file:
            file.write(settings_with(settings.data, "database_url", url).encode())
            file.flush()
            targets.fill(target, database)
