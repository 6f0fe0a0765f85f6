"""Brings a database up to this release."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from app.base.db import take_sqlite_lock
from app.base.db_troubles import check_encoding, explain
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


def upgrade(engine: sa.Engine, back_up: Callable[[], object] | None = None) -> None:
    """Create or migrate the database. `back_up` runs first if there is anything to lose."""
    head = history().get_current_head()
    if stored_revision(engine) == head:
        return
    with alone(engine) as connection:
        revision = revision_of(connection)  # Another process may have gone first.
        check_known(revision)
        if back_up and revision not in (None, head):
            back_up()
        migrate(connection)


def migrate(connection: sa.Connection, revision: str = "head") -> None:
    command.upgrade(alembic_config(connection), revision)


def is_known(revision: str | None) -> bool:
    return revision is None or revision in {script.revision for script in history().walk_revisions()}


def check_known(revision: str | None) -> None:
    if not is_known(revision):
        raise InputError(
            "this database was written by a newer release of Stepmark; upgrade Stepmark to open it",
            "эта база данных создана более новой версией Stepmark; обновите Stepmark",
        )


def revision_of(connection: sa.Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def stored_revision(engine: sa.Engine) -> str | None:
    try:
        with engine.connect() as connection:
            return revision_of(connection)
    except sa.exc.DBAPIError as error:
        engine.dispose()
        raise explain(error, engine.url, "cannot open the database", "не удалось открыть базу данных") from error


@contextmanager
def alone(engine: sa.Engine) -> Iterator[sa.Connection]:
    """One transaction for a whole change of the tables, for which other starting processes wait."""
    try:
        with engine.begin() as connection:
            if engine.name == "sqlite":
                # SQLite alters a table by copying and dropping it, and the drop must not cascade.
                connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
                take_sqlite_lock(connection)
            else:
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_ADVISORY_LOCK)))
                if revision_of(connection) is None:  # An installation that exists must go on opening.
                    check_encoding(connection)
            yield connection
    except sa.exc.DBAPIError as error:
        raise explain(error, engine.url, "cannot set up the tables", "не удалось подготовить таблицы") from error
    finally:
        engine.dispose()
