"""Ending papers whose time is up, and marking those that are handed in. Each paper is its own transaction."""

import logging
import math
import time
from collections import deque
from datetime import timedelta

from flask import current_app
from sqlalchemy import ColumnElement, and_, func, null, or_, select, update

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import db
from app.papers.facts import timing
from app.papers.facts.models import Attempt, EndedBy
from app.papers.facts.queries import WITH_MARKS
from app.papers.marks.marking import compute_marks, store_marks

RETRY_AFTER = timedelta(minutes=5)
# How long a page spends on owed marking; the periodic job does the rest.
PAGE_SECONDS = 2.0
# When one process is asked for this many papers in this time, a hall is handing in, and the worker marks instead.
# The time is long, so that a server which the rush has slowed down still sees it.
RUSH_PAPERS, RUSH = 20, timedelta(seconds=20)
# With this many at one assignment a rush is certain, and marking its first papers would start a queue.
HALL = 100
# A rush needs the cores and the write lock, so the worker waits for a lull with fewer papers than that.
LULL, LONGEST_WAIT = timedelta(seconds=5), timedelta(seconds=45)

log = logging.getLogger(__name__)


def settle(*which: ColumnElement[bool], seconds: float = math.inf, may_wait: bool = False) -> None:
    """Bring the chosen papers up to date, and commit. With nothing owed it is one query and no write.

    `may_wait` is for a caller that shows no mark: in a rush its papers are ended, and left for the worker to mark.
    """
    now = clock.now()
    overdue = and_(Attempt.submitted_at.is_(None), Attempt.ends_at < now - timing.GRACE)
    worth_trying = or_(Attempt.marking_failed_at.is_(None), Attempt.marking_failed_at < now - RETRY_AFTER)
    unmarked = and_(Attempt.submitted_at.is_not(None), worth_trying)
    # The index of `marked_at` is the worker's. Unless it is hidden, SQLite reads every group's papers through it.
    marked_at = func.coalesce(Attempt.marked_at, null()) if which else Attempt.marked_at
    chosen = (marked_at.is_(None), *which)
    papers = select(Attempt.id, Attempt.assignment_id, Attempt.submitted_at).order_by(Attempt.id)
    owed = db.session.execute(papers.where(*chosen, or_(overdue, unmarked))).all()
    if any(paper.submitted_at is None for paper in owed):
        db.session.execute(
            update(Attempt)
            .where(*chosen, overdue)
            .values(submitted_at=Attempt.ends_at, ended_by=EndedBy.TIME)
            .execution_options(synchronize_session="fetch")
        )
        db.session.commit()
    if owed and may_wait and (_is_rush() or _is_hall(owed[0].assignment_id)):
        return
    stop = time.monotonic() + seconds
    for paper in owed:
        mark_once(paper.id)
        if time.monotonic() > stop:
            break


def settle_for_page(assignment: Assignment) -> None:
    settle(Attempt.assignment_id == assignment.id, seconds=PAGE_SECONDS)


def is_hall_handing_in() -> bool:
    """Whether unmarked papers are still pouring in, and none of them has waited too long."""
    now = clock.now()
    waiting = (Attempt.marked_at.is_(None), Attempt.submitted_at.is_not(None), Attempt.marking_failed_at.is_(None))
    counts = select(func.count().filter(Attempt.submitted_at > now - LULL), func.min(Attempt.submitted_at))
    recent, first = db.session.execute(counts.where(*waiting)).one()
    return first is not None and recent >= RUSH_PAPERS and now - first < LONGEST_WAIT


def mark_once(attempt_id: int) -> None:
    """Mark a handed-in paper, unless someone else has, and commit. A failure is recorded and harms no other."""
    try:
        _mark(attempt_id)
    except Exception:
        db.session.rollback()
        log.exception("Paper %s could not be marked", attempt_id)
        db.session.execute(update(Attempt).where(Attempt.id == attempt_id).values(marking_failed_at=clock.now()))
    db.session.commit()


def _is_rush() -> bool:
    asked = current_app.extensions.setdefault("asked to mark", deque(maxlen=RUSH_PAPERS))
    asked.append(clock.now())
    return len(asked) == RUSH_PAPERS and asked[-1] - asked[0] < RUSH


def _is_hall(assignment_id: int) -> bool:
    started = select(func.count()).where(Attempt.assignment_id == assignment_id, Attempt.started_at.is_not(None))
    return db.session.scalars(started).one() >= HALL


def _mark(attempt_id: int) -> None:
    waiting = (Attempt.id == attempt_id, Attempt.submitted_at.is_not(None), Attempt.marked_at.is_(None))
    attempt = db.session.scalar(
        select(Attempt).where(*waiting).options(*WITH_MARKS).execution_options(populate_existing=True)
    )
    if attempt is None:
        return
    # The grader runs before any lock is taken; the claim then fails if the paper has changed meanwhile.
    marks = compute_marks(attempt)
    claim = update(Attempt).where(*waiting, Attempt.saves == attempt.saves).values(marked_at=clock.now())
    if db.session.connection().execute(claim).rowcount:
        store_marks(attempt, marks, "marked")
