"""Marking the papers that are handed in. Each is its own transaction, and the grader runs before any lock."""

import logging
import math
import time
from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, or_, select, update

from app.base import clock
from app.base.db import db
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, unmarked
from app.papers.marks.ending import end_overdue
from app.papers.marks.marking import compute_marks, store_marks

RETRY_AFTER = timedelta(minutes=5)
# How long a page spends on owed marking; the worker does the rest.
PAGE_SECONDS = 2.0
# A worker takes this many papers at a time. If it dies, another takes them once the time has passed.
BATCH, TAKEN_FOR = 10, timedelta(seconds=30)

log = logging.getLogger(__name__)


def catch_up(*which: ColumnElement[bool], seconds: float = PAGE_SECONDS) -> None:
    """For whatever shows marks: end and mark what is owed among these papers, so that it never waits for a worker."""
    end_overdue(*which)
    stop = time.monotonic() + seconds
    for attempt_id in db.session.scalars(select(Attempt.id).where(*_owed(*which)).order_by(Attempt.id)).all():
        mark_once(attempt_id)
        if time.monotonic() > stop:
            break


def catch_up_fully(*which: ColumnElement[bool]) -> None:
    """For what must miss no paper, such as a download."""
    catch_up(*which, seconds=math.inf)


def take_batch() -> Sequence[int]:
    """Owed papers that no other worker has, now noted as this one's. It commits."""
    now = clock.now()
    free = (*_owed(), or_(Attempt.taken_at.is_(None), Attempt.taken_at < now - TAKEN_FOR))
    batch = select(Attempt.id).where(*free).order_by(Attempt.id).limit(BATCH)
    if not db.session.scalar(batch):
        return []
    taking = update(Attempt).where(Attempt.id.in_(batch.with_for_update(skip_locked=True))).values(taken_at=now)
    taken = db.session.connection().scalars(taking.returning(Attempt.id)).all()
    db.session.commit()
    return sorted(taken)


def mark_once(attempt_id: int) -> None:
    """Mark a handed-in paper, unless someone else has, and commit. A failure is recorded and harms no other."""
    try:
        _mark(attempt_id)
    except Exception:
        db.session.rollback()
        log.exception("Paper %s could not be marked", attempt_id)
        db.session.execute(update(Attempt).where(Attempt.id == attempt_id).values(marking_failed_at=clock.now()))
    db.session.commit()


def _owed(*which: ColumnElement[bool]) -> tuple[ColumnElement[bool], ...]:
    worth_trying = or_(Attempt.marking_failed_at.is_(None), Attempt.marking_failed_at < clock.now() - RETRY_AFTER)
    return *unmarked(*which), Attempt.submitted_at.is_not(None), worth_trying


def _mark(attempt_id: int) -> None:
    waiting = (Attempt.id == attempt_id, Attempt.submitted_at.is_not(None), Attempt.marked_at.is_(None))
    attempt = db.session.scalar(
        select(Attempt).where(*waiting).options(*WITH_MARKS).execution_options(populate_existing=True)
    )
    if attempt is None:
        return
    verdicts = compute_marks(attempt)
    # The claim fails if the paper has changed while the grader ran. It is then still owed, and is marked afresh.
    unchanged = (Attempt.saves == attempt.saves, Attempt.revision == attempt.revision)
    if (
        db.session.connection()
        .execute(update(Attempt).where(*waiting, *unchanged).values(marked_at=clock.now()))
        .rowcount
    ):
        store_marks(attempt, verdicts, "marked")
