"""Running what is owed: claim a row, do the work, and record the outcome in the work's own transaction."""

import logging
from collections.abc import Callable, Collection, Sequence
from datetime import datetime, timedelta

import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.base.jobs.models import DONE, FAILED, RUNNING, WAITING, Job
from app.base.jobs.queue import queue_after_commit
from app.base.jobs.work import PERIODIC, TASKS

SILENCE = timedelta(seconds=30)
FIRST_RETRY = timedelta(seconds=5)
LONGEST_RETRY = timedelta(hours=1)

log = logging.getLogger(__name__)


def run_job(job_id: int) -> None:
    """Run the job, unless another worker has it or it is over."""
    claim = sa.update(Job).where(Job.id == job_id, _is_due()).returning(Job.tries)
    turn = db.session.scalar(claim.values(state=RUNNING, tries=Job.tries + 1, seen_at=clock.now()))
    db.session.commit()
    job = db.session.get(Job, job_id, populate_existing=True) if turn else None
    if job is None or turn is None:
        return
    name = job.task
    try:
        if turn > _max_tries(name):
            raise RuntimeError("the worker stopped in every try")
        TASKS[name].run(job, **job.arguments)
        _end_turn(job_id, turn, state=DONE, error=None, finished_at=clock.now())
    except Exception as error:
        db.session.rollback()
        log.exception("Job %s (%s) failed in try %s", job_id, name, turn)
        _record_failure(job_id, name, turn, error)


def run_owed() -> int:
    """Run every due job in this process, and those that they cause. Returns how many ran."""
    db.session.commit()
    count = 0
    while job_id := db.session.scalar(sa.select(Job.id).where(_is_due()).order_by(Job.id).limit(1)):
        run_job(job_id)
        count += 1
    return count


def run_periodic() -> None:
    for chore in PERIODIC:
        run_chore(chore)


def run_chore(chore: Callable[[], None]) -> None:
    chore()
    db.session.commit()


def keep_alive(job_ids: Collection[int]) -> None:
    _set_seen(job_ids, clock.now())


def give_back(job_ids: Collection[int]) -> None:
    """A worker that is stopping lets the next one take its jobs at once."""
    _set_seen(job_ids, None)


def reclaim_silent() -> Sequence[int]:
    """The due jobs that nobody seems to hold: never queued, lost by the queue, or left by a dead worker."""
    now = clock.now()
    is_silent = (
        Job.state.in_((WAITING, RUNNING))
        & (Job.run_at <= now)
        & (Job.seen_at.is_(None) | (Job.seen_at < now - SILENCE))
    )
    if not db.session.scalar(sa.select(Job.id).where(is_silent).limit(1)):
        return []
    job_ids = db.session.scalars(sa.update(Job).where(is_silent).values(state=WAITING, seen_at=now).returning(Job.id))
    reclaimed = sorted(job_ids)
    db.session.commit()
    return reclaimed


def retry_job(job: Job) -> None:
    db.lock(job)
    if job.state == FAILED:
        job.state, job.tries, job.finished_at = WAITING, 0, None
        job.run_at = job.seen_at = clock.now()
        queue_after_commit(job.id)


def _set_seen(job_ids: Collection[int], moment: datetime | None) -> None:
    if job_ids:
        db.session.execute(sa.update(Job).where(Job.id.in_(job_ids), Job.state == RUNNING).values(seen_at=moment))
        db.session.commit()


def _is_due() -> sa.ColumnElement[bool]:
    return (Job.state == WAITING) & (Job.run_at <= clock.now())


def _max_tries(name: str) -> int:
    return TASKS[name].max_tries if name in TASKS else 1


def _record_failure(job_id: int, name: str, turn: int, error: Exception) -> None:
    cause = f"{type(error).__name__}: {error}"[:500]
    if turn >= _max_tries(name):
        _end_turn(job_id, turn, state=FAILED, error=cause, finished_at=clock.now())
    else:
        pause = min(FIRST_RETRY * 3 ** min(turn - 1, 10), LONGEST_RETRY)
        _end_turn(job_id, turn, state=WAITING, error=cause, run_at=clock.now() + pause, seen_at=None)


def _end_turn(job_id: int, turn: int, **values: object) -> None:
    """Commit, unless the job has since been given to another worker, whose work then counts instead."""
    ending = sa.update(Job).filter_by(id=job_id, tries=turn).values(values).returning(Job.id)
    if db.session.scalar(ending):
        db.session.commit()
    else:
        db.session.rollback()
