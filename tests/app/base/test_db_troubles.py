"""Each way of setting a database up wrongly, on the real PostgreSQL, and the cure that the message gives."""

import re
import secrets
import sqlite3
from contextlib import ExitStack
from pathlib import Path

import pytest
import sqlalchemy as sa

from app.base.db import create_engine
from app.migrations import upgrading
from app.running.backups.files import connected
from tests.support.installations import command, succeed, use_database

GUIDE = Path(__file__).parents[3] / "docs" / "databases.md"


class Server:
    """`name` is for the test's own role and database."""

    def __init__(self, postgres):
        self.postgres, self.name = postgres, f"sample_{secrets.token_hex(4)}"

    def url(self, user=None, database=None):
        return f"postgresql://{user or self.name}@127.0.0.1:{self.postgres.port}/{database or self.name}"

    def run(self, script, database="postgres"):
        with connected(self.url("stepmark", database)) as engine, engine.connect() as connection:
            connection.execution_options(isolation_level="AUTOCOMMIT")
            for statement in filter(str.strip, script.replace("NAME", self.name).split(";")):
                connection.exec_driver_sql(statement)


@pytest.fixture
def server(postgres_server, tmp_path):
    server = Server(postgres_server)
    use_database(tmp_path, server.url())
    yield server
    server.run("DROP DATABASE IF EXISTS NAME WITH (FORCE); DROP ROLE IF EXISTS NAME")


def start(data):
    return command("teachers", "add", "sample", "--data", data)


def refusal(data):
    status, printed = start(data)
    assert status == 1
    return printed


def test_the_guides_statements_make_a_database_that_works(server, tmp_path):
    assert "does not exist. See docs/databases.md" in refusal(tmp_path)
    server.run(re.search(r"```sql\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)[1].replace("stepmark", "NAME"))
    assert start(tmp_path)[0] == 0


@pytest.mark.parametrize("taken", ["CREATE", "ALL"])
def test_grant_all_is_not_enough_and_the_cure_in_the_message_is(server, tmp_path, taken):
    server.run("CREATE ROLE NAME LOGIN; CREATE DATABASE NAME; GRANT ALL ON DATABASE NAME TO NAME")
    server.run(f"REVOKE {taken} ON SCHEMA public FROM PUBLIC", server.name)  # CREATE is gone anyway since version 15.
    server.run(re.search(r': (GRANT USAGE.*")', refusal(tmp_path))[1], server.name)
    assert start(tmp_path)[0] == 0


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "WIN1251"])
def test_another_encoding_is_refused_at_the_first_start_and_in_a_move(server, tmp_path, encoding):
    server.run(f"CREATE ROLE NAME LOGIN; CREATE DATABASE NAME OWNER NAME ENCODING '{encoding}' TEMPLATE template0")
    printed = refusal(tmp_path)
    assert f"has the encoding {encoding}" in printed
    start(tmp_path / "old")
    assert f"has the encoding {encoding}" in command("move", server.url(), "--data", tmp_path / "old")[1]
    server.run("DROP DATABASE NAME;" + re.search(r"CREATE .* template0", printed)[0].replace("new_name", "NAME"))
    assert start(tmp_path)[0] == 0


def test_an_installation_that_lives_in_another_encoding_still_opens(server, tmp_path, monkeypatch):
    server.run("CREATE ROLE NAME LOGIN; CREATE DATABASE NAME OWNER NAME ENCODING 'WIN1251' TEMPLATE template0")
    with monkeypatch.context() as patch, connected(server.url()) as engine:
        patch.setattr(upgrading, "check_encoding", lambda _: None)
        with upgrading.alone(engine) as connection:
            upgrading.migrate(connection, "0007")
    succeed("teachers", "add", "sample", "--name", "Пример", "--data", tmp_path)
    assert "Пример" in succeed("teachers", "list", "--data", tmp_path)


def test_running_out_of_connections_is_explained_at_the_start_and_in_the_log(server, tmp_path, caplog):
    server.run("CREATE ROLE NAME LOGIN; CREATE DATABASE NAME OWNER NAME")
    with ExitStack() as held, pytest.raises(sa.exc.OperationalError):
        try:
            for _ in range(1000):
                held.enter_context(held.enter_context(connected(server.url())).connect())
        finally:
            assert "raise max_connections" in caplog.text
            assert "raise max_connections" in refusal(tmp_path)


def test_an_old_sqlite_is_refused_unless_the_database_is_postgres(postgres_url, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    assert "has SQLite 3.34.1, and Stepmark needs 3.35" in refusal(tmp_path)
    use_database(tmp_path, postgres_url)
    assert start(tmp_path)[0] == 0


def test_a_malformed_address_is_refused_without_quoting_it():
    with pytest.raises(ValueError, match="must look like") as refused:
        create_engine("postgresql://user:sample-password/name")
    assert "sample-password" not in str(refused.value)
