"""A database that is set up wrongly: the cause and the cure, in place of the driver's error."""

import logging
import sqlite3

import sqlalchemy as sa

from problems.errors import InputError

OLDEST_SQLITE = (3, 35)  # The first with RETURNING.
GUIDE = "docs/databases.md"
# SQLSTATEs: no privilege, and no schema that the user may use.
_NO_RIGHTS = ("42501", "3F000")
# A refused connection has no SQLSTATE, only the server's words, in the server's language.
_NO_CONNECTIONS = ("too many clients", "too many connections", "connection slots", "слишком много", "слоты подключений")

log = logging.getLogger(__name__)


def check_sqlite_version() -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        version = ".".join(map(str, sqlite3.sqlite_version_info))
        raise InputError(
            f"this Python has SQLite {version}, and Stepmark needs 3.35 or later. "
            f"Use a Python with a newer SQLite, or PostgreSQL: see {GUIDE}",
            f"в этом Python SQLite версии {version}, а нужна 3.35 или новее. "
            f"Возьмите Python с более новой SQLite или PostgreSQL: см. {GUIDE}",
        )


def check_encoding(connection: sa.Connection) -> None:
    """Other encodings lack letters and signs that problems use, and SQL_ASCII knows no letter beyond ASCII."""
    encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
    if encoding != "UTF8":
        url = connection.engine.url
        cure = f"CREATE DATABASE new_name OWNER \"{url.username}\" ENCODING 'UTF8' TEMPLATE template0"
        raise InputError(
            f"the database {url.database} has the encoding {encoding}, and Stepmark needs UTF8. "
            f"Make another: {cure}. See {GUIDE}",
            f"у базы {url.database} кодировка {encoding}, а нужна UTF8. Создайте другую: {cure}. См. {GUIDE}",
        )


def explain(error: sa.exc.DBAPIError, url: sa.URL, en: str, ru: str) -> InputError:
    """A message that begins with these words, quotes the database and, where it is known, gives the cure."""
    cause = str(error.orig).partition("\n")[0]
    cure_en, cure_ru = _cure(error.orig, url)
    return InputError(f"{en}: {cause}. {cure_en}See {GUIDE}", f"{ru}: {cause}. {cure_ru}См. {GUIDE}")


def log_cure(context: sa.engine.ExceptionContext) -> None:
    """Connections run out under load, when only the log can tell the administrator."""
    if context.connection is None and _lacks_connections(context.original_exception):
        log.error("PostgreSQL has no free connection: raise max_connections. See %s", GUIDE)


def _lacks_connections(error: BaseException | None) -> bool:
    return any(words in str(error) for words in _NO_CONNECTIONS)


def _cure(error: BaseException | None, url: sa.URL) -> tuple[str, str]:
    if getattr(error, "sqlstate", None) in _NO_RIGHTS:
        grant = f'GRANT USAGE, CREATE ON SCHEMA public TO "{url.username}"'
        return (
            "The user must be able to make tables, which GRANT ALL ON DATABASE does not allow, and must own those "
            f"that exist. As a superuser, run this in the database {url.database}: {grant}. ",
            "Пользователю нужно право создавать таблицы (GRANT ALL ON DATABASE его не даёт), и он должен владеть "
            f"уже созданными. Выполните от имени суперпользователя в базе {url.database}: {grant}. ",
        )
    if _lacks_connections(error):
        return (
            "PostgreSQL has no free connection: raise max_connections, or the CONNECTION LIMIT of the user or "
            "the database. ",
            "У PostgreSQL нет свободных подключений: увеличьте max_connections либо CONNECTION LIMIT пользователя "
            "или базы. ",
        )
    return "", ""
