"""The worker's share of marking. It is only for promptness: whatever shows a mark catches up by itself."""

import time
from datetime import timedelta

from sqlalchemy import func, select

from app.base import clock
from app.base.db import db
from app.base.jobs.work import periodic
from app.papers.facts.models import Attempt
from app.papers.marks.ending import end_overdue
from app.papers.marks.owed import mark_once, take_batch

# This many papers ending within this time is a rush. It needs the cores and the write lock, so marking waits.
RUSH_PAPERS, RUSH = 20, timedelta(seconds=5)
LONGEST_WAIT = timedelta(seconds=45)
# After this long the worker's other chores get their turn.
TURN_SECONDS = 30


@periodic(seconds=2)
def mark_ended_papers() -> None:
    end_overdue()
    stop = time.monotonic() + TURN_SECONDS
    # A rush may begin at any moment, and its papers would otherwise keep this loop fed.
    while time.monotonic() < stop and not is_rush() and (batch := take_batch()):
        for attempt_id in batch:
            mark_once(attempt_id)


def is_rush() -> bool:
    """Whether unmarked papers are still pouring in, and none of them has waited too long."""
    now = clock.now()
    waiting = (Attempt.marked_at.is_(None), Attempt.submitted_at.is_not(None), Attempt.marking_failed_at.is_(None))
    counts = select(func.count().filter(Attempt.submitted_at > now - RUSH), func.min(Attempt.submitted_at))
    recent, first = db.session.execute(counts.where(*waiting)).one()
    return first is not None and recent >= RUSH_PAPERS and now - first < LONGEST_WAIT
