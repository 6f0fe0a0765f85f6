"""How a feature declares slow work and asks for it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.base.jobs.models import WAITING, Job
from app.base.jobs.queue import queue_after_commit


@dataclass(frozen=True)
class Task:
    name: str
    run: Callable[..., None]
    max_tries: int


TASKS: dict[str, Task] = {}
PERIODIC: dict[Callable[[], None], float] = {}


def task(name: str, max_tries: int = 5) -> Callable[[Callable[..., None]], Task]:
    """Declare `f(job, **arguments)`. It may run twice, so it must be idempotent. Its name is stored: keep it."""

    def register(run: Callable[..., None]) -> Task:
        TASKS[name] = Task(name, run, max_tries)
        return TASKS[name]

    return register


def periodic(seconds: float) -> Callable[[Callable[[], None]], Callable[[], None]]:
    """Declare a short idempotent chore, which every worker runs this often."""

    def register(chore: Callable[[], None]) -> Callable[[], None]:
        PERIODIC[chore] = seconds
        return chore

    return register


def owe(
    task: Task, *, key: str | None = None, group_id: int | None = None, run_at: datetime | None = None, **arguments: Any
) -> Job:
    """Record the work in this transaction. It replaces a job with the same task and key that has not begun."""
    now = clock.now()
    is_due = run_at is None or run_at <= now
    values = {"arguments": arguments, "run_at": run_at or now, "seen_at": now if is_due else None}
    job = None
    if key is not None:
        # The update locks the twin, so no worker can begin it before this transaction's changes are visible.
        twins = sa.update(Job).filter_by(task=task.name, key=key, state=WAITING).values(values)
        job = next(iter(db.session.scalars(twins.returning(Job)).all()), None)
    if job is None:
        job = Job(task=task.name, key=key, group_id=group_id, **values)
        db.session.add(job)
        db.session.flush()
    if is_due:
        queue_after_commit(job.id)
    return job


def report_progress(job: Job, done: int, total: int) -> None:
    """Commit the work so far, and show how far it has come."""
    job.done, job.total, job.seen_at = done, total, clock.now()
    db.session.commit()
