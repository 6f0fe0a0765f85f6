"""Huey carries job ids to the workers. An id that it loses is queued again from the row."""

import logging
from collections.abc import Iterable
from typing import Any

import sqlalchemy as sa
from flask import Flask, current_app
from huey import Huey, RedisHuey, SqliteHuey
from sqlalchemy.orm import Session, SessionTransaction

from app.base.db import db
from app.base.settings import Settings, current_settings
from problems.errors import InputError

QUEUE_FILE = "queue.sqlite"

log = logging.getLogger(__name__)


class Queue:
    def __init__(self, settings: Settings) -> None:
        self.huey = _open_huey(settings)
        self.send = self.huey.task(name="run_job")(self._receive)
        self.on_job: Any = None

    def _receive(self, job_id: int) -> None:
        self.on_job(job_id)


def current_queue() -> Queue:
    """Opened at first use, so that no connection crosses a fork."""
    if "queue" not in current_app.extensions:
        current_app.extensions["queue"] = Queue(current_settings())
    return current_app.extensions["queue"]


def close_queue(app: Flask) -> None:
    if queue := app.extensions.pop("queue", None):
        queue.huey.storage.close()


def queue_answers() -> bool:
    try:
        current_queue().huey.pending_count()
    except Exception:  # Each kind of storage has errors of its own.
        return False
    return True


def queue_after_commit(job_id: int) -> None:
    db.session.info.setdefault("owed", []).append(job_id)


def queue_now(job_ids: Iterable[int]) -> None:
    try:
        for job_id in job_ids:
            current_queue().send(job_id)
    except Exception:  # The rows are safe, so a queue that is away must not fail the request.
        log.warning("The queue is away; jobs will be queued again", exc_info=True)


@sa.event.listens_for(Session, "after_commit")
def _queue_owed(session: Session) -> None:
    if not session.in_nested_transaction():
        queue_now(session.info.pop("owed", ()))


@sa.event.listens_for(Session, "after_soft_rollback")
def _forget_owed(session: Session, transaction: SessionTransaction) -> None:
    if transaction.parent is None:
        session.info.pop("owed", None)


def _open_huey(settings: Settings) -> Huey:
    if not settings.redis_url:
        return SqliteHuey("stepmark", filename=str(settings.data / QUEUE_FILE), results=False, fsync=False)
    # Installations may share one Redis.
    name = "stepmark" + settings.keyed_hash("queue").hex()[:8]
    try:
        from redis import ConnectionPool

        pool = ConnectionPool.from_url(settings.redis_url, socket_connect_timeout=1, socket_timeout=3)
    except ImportError as error:
        raise InputError("Redis needs its driver: pip install redis", "нужен драйвер: pip install redis") from error
    except ValueError as error:
        raise InputError(f"redis_url: {error}", f"redis_url: {error}") from error
    return RedisHuey(name, connection_pool=pool, results=False)
