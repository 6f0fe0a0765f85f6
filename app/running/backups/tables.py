"""Copying every row between a SQLite and a PostgreSQL database of the same revision."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa
from sqlalchemy.schema import AddConstraint, DropConstraint

from app.base.db import UtcDateTime

VERSION_TABLE = "alembic_version"
_BATCH = 2000
_BATCH_OF_FILES = 20


class _JsonText(sa.types.UserDefinedType[str]):
    """JSON is carried as its text, which keeps `null` apart from NULL."""

    cache_ok = True

    def column_expression(self, column: sa.ColumnElement[str]) -> sa.ColumnElement[str]:
        return sa.cast(column, sa.Text)


def copy_rows(source: sa.Connection, target: sa.Connection) -> None:
    """Fill the target, whose tables are newly made, in its own transaction."""
    # The SQLite side is Stepmark's alone, and PostgreSQL may hold other tables too.
    names = sa.inspect(source if source.dialect.name == "sqlite" else target).get_table_names()
    schema = sa.MetaData()
    schema.reflect(target, only=[name for name in names if name != VERSION_TABLE])
    tables = list(schema.tables.values())
    with _without_foreign_keys(target, tables):
        for table in tables:
            _copy_table(source, target, table)
            if (key := table.autoincrement_column) is not None and (last := _last_id(source, table, key.name)):
                _set_last_id(target, table, key.name, last)


def _copy_table(source: sa.Connection, target: sa.Connection, table: sa.Table) -> None:
    plain = sa.table(table.name, *(sa.column(column.name, _portable(column.type)) for column in table.columns))
    has_files = any(isinstance(column.type, sa.LargeBinary) for column in table.columns)
    query = sa.select(plain).order_by(*(plain.c[column.name] for column in table.primary_key))
    target.execute(plain.delete())  # A migration may have put rows in.
    with source.execute(query.execution_options(yield_per=_BATCH_OF_FILES if has_files else _BATCH)) as rows:
        for batch in rows.mappings().partitions():
            target.execute(plain.insert(), [dict(row) for row in batch])


def _portable(kind: sa.types.TypeEngine[Any]) -> sa.types.TypeEngine[Any]:
    if isinstance(kind, sa.JSON):
        return _JsonText()
    return UtcDateTime() if isinstance(kind, sa.DateTime) else kind.as_generic()


@contextmanager
def _without_foreign_keys(target: sa.Connection, tables: Sequence[sa.Table]) -> Iterator[None]:
    """Rows may then arrive in any order. On SQLite, a migration's connection has them off already."""
    keys = [key for table in tables for key in table.foreign_key_constraints if target.dialect.name != "sqlite"]
    for key in keys:
        target.execute(DropConstraint(key))
    yield
    for key in keys:
        target.execute(AddConstraint(key))


def _last_id(connection: sa.Connection, table: sa.Table, key: str) -> int:
    """The highest id ever given out. An erased row's id must not come back."""
    if connection.dialect.name == "sqlite":
        given = connection.scalar(sa.text("SELECT seq FROM sqlite_sequence WHERE name = :name"), {"name": table.name})
    else:
        sequence = sa.func.pg_get_serial_sequence(table.name, key)
        given = connection.scalar(sa.select(sa.func.pg_sequence_last_value(sequence)))
    return max(given or 0, connection.scalar(sa.select(sa.func.max(table.c[key]))) or 0)


def _set_last_id(connection: sa.Connection, table: sa.Table, key: str, last: int) -> None:
    if connection.dialect.name == "sqlite":
        values = {"name": table.name, "last": last}
        connection.execute(sa.text("DELETE FROM sqlite_sequence WHERE name = :name"), values)
        connection.execute(sa.text("INSERT INTO sqlite_sequence VALUES (:name, :last)"), values)
    else:
        connection.execute(sa.select(sa.func.setval(sa.func.pg_get_serial_sequence(table.name, key), last)))
