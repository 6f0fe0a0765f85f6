"""Lets short writes that come at once share a commit, and so one wait for SQLite's lock and one for the disk."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, NamedTuple, TypeVar

import sqlalchemy as sa
from flask import current_app

from app.base.db import db

Result = TypeVar("Result")


class _Write(NamedTuple):
    run: Callable[[], Any]
    outcome: Future[Any]


class _Line:
    """Whichever thread has the turn commits for all that are waiting."""

    def __init__(self) -> None:
        self.waiting: deque[_Write] = deque()
        self.turn = threading.Lock()


def commit_shared(write: Callable[[], Result]) -> Result:
    """Run `write`, and give its result only once it is committed. The caller must have written nothing yet.

    It may run in another request's thread, and again after a rollback. So it takes and gives plain values, and uses
    nothing of the request.
    """
    own = _Write(write, Future())
    if db.engine.name != "sqlite":  # PostgreSQL shares its flushes itself, and one locked row must not hold up others.
        _commit([own])
        return own.outcome.result()
    line = current_app.extensions.setdefault("commits", _Line())
    line.waiting.append(own)
    with line.turn:
        if not own.outcome.done():
            _commit([line.waiting.popleft() for _ in range(len(line.waiting))])
    return own.outcome.result(timeout=0)


def _commit(writes: list[_Write]) -> None:
    try:
        results = [write.run() for write in writes]
        db.session.commit()
    except Exception as error:
        db.session.rollback()
        # A locked or full database fails them all. Any other fault is one write's own, so each is tried alone.
        for write in writes:
            if len(writes) == 1 or isinstance(error, sa.exc.OperationalError):
                write.outcome.set_exception(error)
            else:
                _commit([write])
    else:
        for write, result in zip(writes, results, strict=True):
            write.outcome.set_result(result)
