"""Brings a database up to this release."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from app.db import take_sqlite_lock
from problems.errors import InputError

FOLDER = Path(__file__).parent
_ADVISORY_LOCK = 0x53544550


@cache
def history() -> ScriptDirectory:
    return ScriptDirectory(str(FOLDER))


def alembic_config(connection: sa.Connection, **options: object) -> Config:
    config = Config(attributes={"connection": connection, "options": options})
    config.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    return config


def upgrade(engine: sa.Engine) -> None:
    revision = stored_revision(engine)
    if revision == history().get_current_head():
        return
    if revision and revision not in {script.revision for script in history().walk_revisions()}:
        raise InputError(
            "this database was written by a newer release of Stepmark; upgrade Stepmark to open it",
            "эта база данных создана более новой версией Stepmark; обновите Stepmark",
        )
    with _alone(engine) as connection:
        command.upgrade(alembic_config(connection), "head")


def stored_revision(engine: sa.Engine) -> str | None:
    try:
        with engine.connect() as connection:
            return MigrationContext.configure(connection).get_current_revision()
    except sa.exc.DBAPIError as error:
        engine.dispose()
        raise InputError(
            f"cannot open the database: {error.orig}", f"не удалось открыть базу данных: {error.orig}"
        ) from error


@contextmanager
def _alone(engine: sa.Engine) -> Iterator[sa.Connection]:
    """One transaction for the whole upgrade, for which other starting processes wait."""
    try:
        with engine.begin() as connection:
            if engine.name == "sqlite":
                # SQLite alters a table by copying and dropping it, and the drop must not cascade.
                connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
                take_sqlite_lock(connection)
            else:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
            yield connection
    finally:
        engine.dispose()
