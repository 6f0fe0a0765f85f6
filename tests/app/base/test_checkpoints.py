import sqlite3
from contextlib import closing

import pytest

from app.base import checkpoints
from app.running.backups.files import connected

ROW = "INSERT INTO sample VALUES (zeroblob(500000))"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sample.sqlite"


@pytest.fixture
def connection(path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 40, 1))
    monkeypatch.setattr(checkpoints, "PAUSE_SECONDS", 0)
    with connected(path) as engine, engine.connect() as connection:
        connection.exec_driver_sql("CREATE TABLE sample (content)")
        yield connection


def write(connection, rows):
    for _ in range(rows):
        connection.exec_driver_sql(ROW)
        connection.commit()


def test_which_versions_have_the_bug():
    assert all(map(checkpoints.has_reset_bug, [(3, 35, 0), (3, 44, 5), (3, 45, 1), (3, 50, 6), (3, 51, 2)]))
    assert not any(map(checkpoints.has_reset_bug, [(3, 44, 6), (3, 50, 7), (3, 51, 3), (3, 53, 0)]))


def test_nobody_can_write_during_a_checkpoint_and_the_log_stays_short(connection, path):
    outcomes = []

    def try_to_write(statement):
        if "wal_checkpoint" in statement:
            with closing(sqlite3.connect(path, timeout=0)) as other:
                try:
                    other.execute(ROW)
                    outcomes.append("written")
                except sqlite3.OperationalError as error:
                    outcomes.append(error.sqlite_errorname)

    connection.connection.driver_connection.set_trace_callback(try_to_write)
    write(connection, 30)
    assert outcomes == ["SQLITE_BUSY"] * 3
    assert connection.exec_driver_sql("PRAGMA wal_autocheckpoint").scalar() == 0
    assert path.with_suffix(".sqlite-wal").stat().st_size <= checkpoints.LOG_BYTES


def test_a_commit_stands_when_its_checkpoint_cannot_be_made(connection, path):
    reading = connection.exec_driver_sql("SELECT * FROM pragma_function_list, sqlite_master")
    write(connection, 12)
    assert path.stat().st_size < checkpoints.LOG_BYTES
    reading.close()
    write(connection, 1)
    assert path.stat().st_size > checkpoints.LOG_BYTES
    assert connection.exec_driver_sql("SELECT count(*) FROM sample").scalar() == 13
