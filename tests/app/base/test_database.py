import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta, timezone

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext

from app.base.db import Base, create_engine, db
from app.base.settings import load_settings
from app.factory import create_app
from app.migrations.upgrading import history, stored_revision, upgrade
from app.people.identity.models import Student
from problems.errors import InputError
from tests.support.factories import make_group, make_teacher


@pytest.fixture(params=["sqlite", "postgres"])
def url(request, tmp_path):
    return request.getfixturevalue("postgres_url") if request.param == "postgres" else f"sqlite:///{tmp_path}/a b?.db"


@pytest.fixture
def either_app(url, tmp_path):
    app = create_app(load_settings(tmp_path, database_url=url))
    with app.app_context():
        yield app
    app.extensions["engine"].dispose()


def test_the_history_is_one_line():
    assert len(history().get_heads()) == 1
    revisions = [script.revision for script in history().walk_revisions()]
    assert revisions == [f"{number:04}" for number in range(len(revisions), 0, -1)]


def test_the_migrations_build_what_the_models_describe(either_app):
    with db.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []


def test_a_database_from_a_newer_release_is_refused(either_app):
    db.session.execute(sa.text("UPDATE alembic_version SET version_num = '9999'"))
    db.session.commit()
    with pytest.raises(InputError, match="newer release"):
        upgrade(db.engine)
    assert stored_revision(db.engine) == "9999"


def test_a_file_that_is_no_database_is_named_as_the_cause(tmp_path):
    (tmp_path / "x.db").write_text("not a database, only some text of a fair length")
    with pytest.raises(InputError, match="cannot open the database"):
        upgrade(create_engine(f"sqlite:///{tmp_path}/x.db"))


def test_writers_that_read_first_all_get_their_turn(either_app):
    student_id = make_group(make_teacher(), size=1).students[0].id
    all_have_read = threading.Barrier(6)

    def add_one(_):
        with either_app.app_context():
            student = db.session.get(Student, student_id)
            all_have_read.wait(30)
            db.lock(student)
            student.position += 1
            db.session.commit()

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(add_one, range(6)))
    assert db.session.scalar(sa.select(Student.position)) == 7


def test_times_come_back_in_utc_and_a_savepoint_does_not_commit(either_app):
    group = make_group(make_teacher(), size=0)
    group.created_at = datetime(2030, 1, 1, 3, tzinfo=timezone(timedelta(hours=3)))
    db.session.commit()
    with db.session.begin_nested():
        group.created_at = datetime(2031, 1, 1, tzinfo=UTC)
    db.session.rollback()
    assert group.created_at.isoformat() == "2030-01-01T00:00:00+00:00"


def test_sqlite_is_durable_and_checks_foreign_keys(tmp_path):
    engine = create_engine(f"sqlite:///{tmp_path}/x.db")
    upgrade(engine)
    with engine.connect() as connection:
        pragmas = [
            connection.scalar(sa.text(f"PRAGMA {name}")) for name in ("journal_mode", "synchronous", "foreign_keys")
        ]
    engine.dispose()
    assert pragmas == ["wal", 2, 1]
