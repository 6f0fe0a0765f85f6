"""Fixtures for the application: an empty installation for each test, people, clients and the clock."""

import os
import shutil
from contextlib import contextmanager
from datetime import timedelta

import pytest
import sqlalchemy as sa
from jinja2 import BytecodeCache

from app.base import clock as server_clock
from app.base.db import create_engine, db
from app.base.jobs.queue import close_queue
from app.base.settings import DATABASE_FILE, load_settings
from app.migrations.upgrading import upgrade
from tests.support.clients import Client
from tests.support.factories import CHEAP_HASH, make_group, make_teacher
from tests.support.services import scratch_database


class CompiledTemplates(BytecodeCache):
    """Each test has its own application, but a template need be compiled only once."""

    def __init__(self):
        self.code = {}

    def load_bytecode(self, bucket):
        bucket.code = self.code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self.code[bucket.key, bucket.checksum] = bucket.code


COMPILED_TEMPLATES = CompiledTemplates()


def migrate(url):
    engine = create_engine(url)
    upgrade(engine)
    engine.dispose()


@pytest.fixture(scope="session", autouse=True)
def _no_outside_settings():
    """A developer's own STEPMARK_* variables must not lead a test to a real installation."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("STEPMARK_") and "_TEST_" not in name]:
            patch.delenv(name)
        yield


@pytest.fixture(scope="session")
def template_database(request, tmp_path_factory):
    """A migrated database that tests copy: a file, or the URL of one on PostgreSQL."""
    server = os.environ.get("STEPMARK_TEST_DATABASE")
    if not server:
        path = tmp_path_factory.mktemp("template") / DATABASE_FILE
        migrate(f"sqlite:///{path}")
        yield path
        return
    with scratch_database(server if "://" in server else request.getfixturevalue("postgres_server").url) as url:
        migrate(url)
        yield url


@pytest.fixture
def settings(template_database, tmp_path):
    data = tmp_path / "data"
    if isinstance(template_database, str):
        with scratch_database(template_database, copy=True) as url:
            yield load_settings(data, database_url=url)
    else:
        data.mkdir()
        shutil.copy(template_database, data)
        yield load_settings(data)


@pytest.fixture
def app(settings):
    from app.factory import create_app  # Tests of the engine packages need not import every feature.

    app = create_app(settings)
    app.config.update(TESTING=True, PASSWORD_HASH=CHEAP_HASH)
    app.test_client_class = Client
    app.jinja_env.bytecode_cache = COMPILED_TEMPLATES
    with app.app_context():
        yield app
    close_queue(app)
    app.extensions["engine"].dispose()


@pytest.fixture
def teacher(app):
    return make_teacher()


@pytest.fixture
def group(teacher):
    return make_group(teacher)


@pytest.fixture
def student(group):
    return group.students[0]


@pytest.fixture
def client(app):
    return app.test_client()


@pytest.fixture
def client_for(app):
    return lambda person: app.test_client().sign_in(person)


@pytest.fixture
def teacher_client(client_for, teacher):
    return client_for(teacher)


@pytest.fixture
def student_client(client_for, student):
    return client_for(student)


class MovableClock:
    now = staticmethod(server_clock.now)

    def advance(self, **span):
        server_clock.offset += timedelta(**span)

    def set(self, moment):
        server_clock.offset += moment - server_clock.now()


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(server_clock, "offset", timedelta())
    return MovableClock()


@pytest.fixture
def count_queries(app):
    @contextmanager
    def counting():
        statements = []

        def note(_connection, _cursor, statement, *_):
            statements.append(statement)

        sa.event.listen(db.engine, "before_cursor_execute", note)
        try:
            yield statements
        finally:
            sa.event.remove(db.engine, "before_cursor_execute", note)

    return counting


@pytest.fixture
def run_jobs(app):
    """Runs what is owed now. A job that raises fails the test, unless `may_fail`."""
    from app.base.jobs.models import Job
    from app.base.jobs.running import run_owed

    def run(may_fail=False):
        count = run_owed()
        db.session.expire_all()
        assert may_fail or not db.session.scalars(sa.select(Job.error).where(Job.error.is_not(None))).all()
        return count

    return run
