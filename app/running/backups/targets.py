"""The database that a restore or a move fills. A failure leaves it as it was."""

import shutil
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from app.migrations.upgrading import alone, is_known, migrate, revision_of
from app.running.backups.files import connected, replacing
from app.running.backups.tables import VERSION_TABLE, copy_rows
from problems.errors import InputError

# A process that has just stopped may take a moment to let go.
PATIENCE_SECONDS = 3.0
_OWN_TABLES = {VERSION_TABLE, "teachers", "preferences"}
_OTHER_CLIENTS = sa.text(
    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND usename = current_user "
    "AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
)


def sqlite_files(engine: sa.Engine) -> list[Path]:
    return [Path(f"{engine.url.database}{suffix}") for suffix in ("", "-wal", "-shm")]


def is_occupied(engine: sa.Engine) -> bool:
    if engine.name == "sqlite":
        return sqlite_files(engine)[0].exists()
    tables = set(sa.inspect(engine).get_table_names())
    if tables and not tables >= _OWN_TABLES:
        raise InputError(
            f"the database {engine.url.database} holds another program's tables; give Stepmark an empty one",
            f"в базе {engine.url.database} есть таблицы другой программы; создайте для Stepmark пустую базу",
        )
    return bool(tables)


def check_idle(engine: sa.Engine) -> None:
    engine.dispose()
    give_up = time.monotonic() + PATIENCE_SECONDS
    while _is_in_use(engine):
        if time.monotonic() > give_up:
            raise InputError(
                "the database is in use; stop every Stepmark server and worker first",
                "база данных занята; сначала остановите все серверы и обработчики заданий Stepmark",
            )
        time.sleep(0.1)


def fill(engine: sa.Engine, database: Path) -> None:
    """Replace all that the engine's database holds with a SQLite file of this release."""
    if engine.name == "sqlite":
        engine.dispose()
        path, *journals = sqlite_files(engine)
        with replacing(path) as file, database.open("rb") as content:
            shutil.copyfileobj(content, file)
            for journal in journals:  # SQLite would replay a stale one into the new file.
                journal.unlink(missing_ok=True)
        return
    with connected(database) as copy, copy.connect() as source, alone(engine) as target:
        # A newer release may have tables whose names this one does not know.
        for name in sa.inspect(source if is_known(revision_of(target)) else target).get_table_names():
            target.exec_driver_sql(f"DROP TABLE IF EXISTS {target.dialect.identifier_preparer.quote(name)} CASCADE")
        migrate(target)
        copy_rows(source, target)


def _is_in_use(engine: sa.Engine) -> bool:
    if engine.name != "sqlite":
        with engine.connect() as connection:
            return bool(connection.scalar(_OTHER_CLIENTS))
    try:
        # Every open connection holds a shared lock on a database in WAL mode.
        with closing(sqlite3.connect(sqlite_files(engine)[0], timeout=0)) as probe:
            probe.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
    except sqlite3.DatabaseError as error:
        return error.sqlite_errorname.startswith("SQLITE_BUSY")
    return False
