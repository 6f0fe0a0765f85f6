"""Ending papers whose time is up. A paper's stored deadline decides, so it does not matter when this is done."""

from sqlalchemy import ColumnElement, select, update

from app.base import clock
from app.base.db import db
from app.papers.facts import timing
from app.papers.facts.models import Attempt
from app.papers.facts.queries import unmarked
from app.papers.facts.words import EndedBy


def end_if_overdue(attempt: Attempt) -> None:
    """For a paper whose row is locked."""
    if timing.is_overdue(attempt):
        attempt.submitted_at, attempt.ended_by = attempt.ends_at, EndedBy.TIME


def end_overdue(*which: ColumnElement[bool]) -> None:
    """End all such papers among the chosen ones, and commit. With none it is one query and no write."""
    overdue = (*unmarked(*which), Attempt.submitted_at.is_(None), Attempt.ends_at < clock.now() - timing.GRACE)
    if db.session.scalar(select(Attempt.id).where(*overdue).limit(1)):
        ending = update(Attempt).where(*overdue).values(submitted_at=Attempt.ends_at, ended_by=EndedBy.TIME)
        db.session.execute(ending.execution_options(synchronize_session="fetch"))
        db.session.commit()
