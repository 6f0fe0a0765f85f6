"""Throw-away PostgreSQL and Redis servers on loopback, started from the installed programs."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import pytest
import sqlalchemy as sa


def missing(what):
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(f"{what} is missing, and CI must run every test")
    pytest.skip(f"{what} is not installed")


def require_program(*names, also_in=()):
    path = os.pathsep.join([os.environ.get("PATH", ""), *map(str, also_in)])
    return next(filter(None, (shutil.which(name, path=path) for name in names)), None) or missing(names[0])


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return outcome


class Service:
    """A server process that a test may stop and start again on the same port."""

    stop_signal = signal.SIGTERM
    user = None

    def __init__(self, folder):
        self.folder = folder
        self.port = free_port()
        self.process = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    @property
    def log(self):
        return (self.folder / f"{self.port}.log").read_text("utf-8")

    def launch(self, command, **options):
        with (self.folder / f"{self.port}.log").open("a") as log:
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, cwd=self.folder, user=self.user, **options
            )
        try:
            wait_until(lambda: self.process.poll() is not None or self.is_ready(), command[0])
            assert self.process.poll() is None, self.log
        except BaseException:
            self.stop()
            raise

    def is_ready(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def stop(self):
        self.process.send_signal(self.stop_signal)
        return self.process.wait(60)


class Postgres(Service):
    stop_signal = signal.SIGINT

    def __init__(self, folder):
        super().__init__(folder)
        initdb = require_program("initdb", also_in=sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True))
        self.programs = Path(initdb).resolve().parent
        self.url = f"postgresql://stepmark@127.0.0.1:{self.port}/postgres"
        if hasattr(os, "geteuid") and os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            self.user = "nobody"
            shutil.chown(folder, self.user)
        options = ["--username=stepmark", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"]
        subprocess.run([initdb, *options, "data"], cwd=folder, user=self.user, check=True, capture_output=True)

    def start(self):
        options = ["-h", "127.0.0.1", "-p", str(self.port), "-c", "unix_socket_directories=", "-c", "fsync=off"]
        self.launch([self.programs / "postgres", "-D", "data", *options])

    def is_ready(self):
        command = [self.programs / "pg_isready", "-q", "-h", "127.0.0.1", "-p", str(self.port), "-U", "stepmark"]
        return subprocess.run([*command, "-d", "postgres"], check=False).returncode == 0


class Redis(Service):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        self.launch([require_program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""])


@contextmanager
def scratch_database(server_url, copy=False):
    """A new database on the server: empty, or a copy of the one in the URL."""
    url = sa.make_url(server_url)
    name = f"stepmark_test_{secrets.token_hex(6)}"
    admin_url = url.set(drivername="postgresql+psycopg", database="postgres")
    admin = sa.create_engine(admin_url, isolation_level="AUTOCOMMIT", poolclass=sa.NullPool)
    with admin.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}" + (f" TEMPLATE {url.database}" if copy else ""))
    try:
        yield url.set(database=name).render_as_string(hide_password=False)
    finally:
        with admin.connect() as connection:
            connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def postgres_server():
    if not find_spec("psycopg"):
        missing("psycopg")
    # pytest's own folders are closed to the user that PostgreSQL runs as.
    with tempfile.TemporaryDirectory(prefix="stepmark-postgres-") as folder, Postgres(Path(folder)) as server:
        yield server


@pytest.fixture
def postgres_url(postgres_server):
    with scratch_database(postgres_server.url) as url:
        yield url


@pytest.fixture
def redis_server(tmp_path_factory):
    if not find_spec("redis"):
        missing("the redis package")
    with Redis(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture
def redis_url(redis_server):
    return redis_server.url
