"""The log of every change of a mark, written in the transaction of the change."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from flask import has_request_context
from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import contains_eager

from app.assignments.models import Entry
from app.base.db import db
from app.papers.facts.models import Attempt, MarkChange, Part
from app.papers.kinds import kind_of
from app.papers.marks.signals import StepChange, marks_changed
from app.people.identity.sessions import viewer
from problems.text import Lang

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


def step_labels(lines: Sequence[MarkChange], lang: Lang) -> dict[tuple[int, int], dict[str, str]]:
    """The log holds the steps' names in the problem file. These are their labels, by paper and position."""
    papers = {line.attempt_id for line in lines if line.steps}
    query = select(Part.attempt_id, Part.position, Entry).join(Part.entry).where(Part.attempt_id.in_(papers))
    parts = db.session.execute(query).all()
    labels = {entry: kind_of(entry).labels(entry, lang) for entry in {entry for *_, entry in parts}}
    return {(attempt_id, position): labels[entry] for attempt_id, position, entry in parts}
