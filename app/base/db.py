"""The database: SQLite or PostgreSQL, made to behave alike.

On both, each read sees what is committed by then. SQLite opens its transaction at the first write, with
`BEGIN IMMEDIATE`, so a writer waits for its turn and never fails for having read first.
"""

import json
import sqlite3
from datetime import UTC, datetime
from functools import partial
from typing import Any, ClassVar

import sqlalchemy as sa
from flask import Flask, current_app, g
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

from app.base import db_troubles
from app.base.checkpoints import GuardedConnection, has_reset_bug
from problems.errors import InputError

BUSY_SECONDS = 30
PRAGMAS = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON"
# A writer needs the interpreter back after each statement, and holds SQLite's one lock while it waits for it.
# At Python's usual 5 ms, a thread that renders a page would stall every process's saves.
SWITCH_SECONDS = 0.0002
MAX_ID = 2**31 - 1


class UtcDateTime(sa.TypeDecorator[datetime]):
    impl = sa.DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        if value is not None and value.tzinfo is None:
            raise ValueError("a time without a zone cannot be stored")
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


class Base(DeclarativeBase):
    metadata = sa.MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: sa.Text,
        float: sa.Double,
        datetime: UtcDateTime,
        dict[str, Any]: sa.JSON,
        dict[str, str]: sa.JSON,
        list[Any]: sa.JSON,
        list[str]: sa.JSON,
    }


class Record(Base):
    """A row with an id that is never used again, so an old link cannot lead to someone else's row."""

    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)

    @classmethod
    def __table_cls__(cls, *args: Any, **options: Any) -> sa.Table:
        return sa.Table(*args, sqlite_autoincrement=True, **options)


class Database:
    def init_app(self, app: Flask, url: str) -> sa.Engine:
        app.extensions["engine"] = engine = create_engine(url)
        if engine.name == "sqlite":
            db_troubles.check_sqlite_version()
        app.teardown_appcontext(_close_session)
        return engine

    @property
    def engine(self) -> sa.Engine:
        return current_app.extensions["engine"]

    @property
    def session(self) -> Session:
        if "db_session" not in g:
            g.db_session = Session(self.engine, expire_on_commit=False)
        return g.db_session

    def lock(self, row: Base) -> None:
        """Keep other writers off the row until the commit, and read it afresh."""
        self.session.flush()
        take_sqlite_lock(self.session.connection())
        self.session.refresh(row, with_for_update={"key_share": True, "of": type(row)})

    def insert(self, model: type[Base]) -> postgresql.Insert | sqlite.Insert:
        """An INSERT that has `on_conflict_do_nothing` and `on_conflict_do_update`."""
        return sqlite.insert(model) if self.engine.name == "sqlite" else postgresql.insert(model)


db = Database()


def create_engine(url: str) -> sa.Engine:
    scheme, _, rest = url.partition("://")
    to_json = partial(json.dumps, ensure_ascii=False)
    # Parameters hold answers, which must stay out of logs.
    make = partial(sa.create_engine, hide_parameters=True, json_serializer=to_json, pool_size=8, max_overflow=24)
    if scheme in ("postgres", "postgresql", "postgresql+psycopg"):
        # Left to itself, the driver speaks the database's encoding, and gives bytes for text in SQL_ASCII.
        options = {"connect_timeout": 10, "client_encoding": "utf8"}
        try:
            engine = make(f"postgresql+psycopg://{rest}", pool_pre_ping=True, connect_args=options)
        except ImportError as error:
            raise InputError(
                'PostgreSQL needs its driver: pip install "psycopg[binary]"',
                'для PostgreSQL нужен драйвер: pip install "psycopg[binary]"',
            ) from error
        except (ValueError, sa.exc.ArgumentError):
            raise InputError(
                "database_url must look like postgresql://user:password@host:5432/name",
                "database_url должен иметь вид postgresql://user:password@host:5432/name",
            ) from None  # The error may quote the password.
        sa.event.listen(engine, "handle_error", db_troubles.log_cure)
        return engine
    if scheme != "sqlite":
        raise InputError(
            "database_url must begin with postgresql:// or sqlite://",
            "database_url должен начинаться с postgresql:// или sqlite://",
        )
    factory = GuardedConnection if has_reset_bug(sqlite3.sqlite_version_info) else sqlite3.Connection
    engine = make(
        sa.URL.create("sqlite", database=rest.removeprefix("/")),
        connect_args={"timeout": BUSY_SECONDS, "isolation_level": "IMMEDIATE", "factory": factory},
    )
    sa.event.listen(engine, "connect", _prepare_sqlite)
    # A savepoint outside a transaction would commit on release.
    sa.event.listen(engine, "savepoint", lambda connection, _name: take_sqlite_lock(connection))
    return engine


def take_sqlite_lock(connection: sa.Connection) -> None:
    driver = connection.connection.driver_connection
    if isinstance(driver, sqlite3.Connection) and not driver.in_transaction:
        connection.exec_driver_sql("BEGIN IMMEDIATE")


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.executescript(PRAGMAS)


def _close_session(_error: BaseException | None) -> None:
    if session := g.pop("db_session", None):
        session.close()
