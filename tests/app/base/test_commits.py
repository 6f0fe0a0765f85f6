import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
import sqlalchemy as sa
from flask import current_app

from app.base.commits import commit_shared
from app.base.db import db
from app.base.web.models import get_preference, set_preference
from problems.errors import InputError


def note(name):
    set_preference(name, "kept")
    if name == "bad":
        raise InputError("refused", "отказ")
    return name


@pytest.fixture
def at_once(app):
    """Each name is written by a thread of its own, and all wait behind a first write. Gives their futures."""
    if db.engine.name != "sqlite":
        pytest.skip("only SQLite's commits are shared")
    site, has_turn = current_app._get_current_object(), threading.Event()

    def write(work):
        with site.app_context():
            result = commit_shared(work)
            with db.engine.connect() as other:  # What is acknowledged is there for everyone.
                return result, other.scalar(sa.text("SELECT value FROM preferences WHERE name = :n"), {"n": result})

    def run(*names):
        def hold_the_turn():
            has_turn.set()
            while len(site.extensions["commits"].waiting) < len(names):
                time.sleep(0.005)

        with ThreadPoolExecutor(len(names) + 1) as threads:
            threads.submit(write, hold_the_turn)
            has_turn.wait()
            return [threads.submit(write, partial(note, name)) for name in names]

    return run


def test_writes_that_wait_together_share_one_commit(at_once):
    commits = []
    sa.event.listen(db.engine, "commit", commits.append)
    assert [write.result() for write in at_once(*"abc")] == [(name, "kept") for name in "abc"]
    assert len(commits) == 1


def test_a_refused_write_leaves_nothing_and_harms_no_other(at_once):
    first, bad, last = at_once("a", "bad", "c")
    assert (first.result(), last.result()) == (("a", "kept"), ("c", "kept"))
    assert isinstance(bad.exception(), InputError)
    assert get_preference("bad") == ""


def test_when_the_commit_fails_no_write_is_acknowledged(at_once):
    def full_disk(_connection):
        raise sa.exc.OperationalError("COMMIT", None, OSError("disk full"))

    sa.event.listen(db.engine, "commit", full_disk)
    writes = at_once(*"abc")
    sa.event.remove(db.engine, "commit", full_disk)
    assert all(isinstance(write.exception(), sa.exc.OperationalError) for write in writes)
    assert [get_preference(name) for name in "abc"] == [""] * 3
