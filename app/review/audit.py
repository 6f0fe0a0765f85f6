"""The log of every change of a mark, written in the transaction of the change."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from flask import has_request_context
from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import contains_eager

from app.accounts.sessions import viewer
from app.attempts.models import Attempt
from app.db import db
from app.results.signals import StepChange, marks_changed
from app.review.models import MarkChange

_signature: ContextVar[tuple[str, str] | None] = ContextVar("signature", default=None)


@contextmanager
def signed(author: str, note: str = "") -> Iterator[None]:
    """Log the changes made inside this under a teacher's name, with their reason."""
    token = _signature.set((author, note))
    try:
        yield
    finally:
        _signature.reset(token)


@marks_changed.connect
def _record(attempt: Attempt, before: float | None, reason: str, steps: list[StepChange]) -> None:
    author, note = _signature.get() or (_acting_teacher(before, reason), "")
    changed = [[s.mark.part.position, s.mark.step, s.before, s.after] for s in steps if s.before is not None]
    line = MarkChange(
        attempt_id=attempt.id,
        author=author,
        reason=reason,
        note=note,
        before=before,
        after=attempt.score,
        steps=changed,
    )
    db.session.add(line)


def _acting_teacher(before: float | None, reason: str) -> str:
    # Owed marking is done by whichever page is opened first, which does not make its viewer the marker.
    is_routine = reason == "marked" and before is None
    teacher = viewer().teacher if has_request_context() and not is_routine else None
    return teacher.name if teacher else ""


def changes(*which: ColumnElement[bool], most: int | None = None) -> Sequence[MarkChange]:
    """The newest first."""
    query = select(MarkChange).join(MarkChange.attempt).where(*which).order_by(MarkChange.id.desc()).limit(most)
    return db.session.scalars(query.options(contains_eager(MarkChange.attempt).joinedload(Attempt.student))).all()
