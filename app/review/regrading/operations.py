"""Proposing a regrade, and applying it. Neither commits."""

from collections.abc import Sequence
from contextlib import nullcontext
from typing import Any

from sqlalchemy import select

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.assignments.models import Entry
from app.base import clock
from app.base.db import db
from app.base.jobs.work import owe
from app.papers.dealing.corrections import correct_text
from app.papers.facts.models import Attempt, Part, Ruling
from app.papers.facts.queries import lock_paper
from app.papers.marks.audit import signed
from app.papers.marks.scoring import changing_marks
from app.people.identity.models import Teacher
from app.review.regrading import tasks
from app.review.regrading.models import Cause, Regrade, rules_of
from app.review.regrading.versions import check_lines_up
from problems.errors import InputError


def propose(entry: Entry, cause: Cause, **rules: Any) -> Regrade:
    before = rules_of(entry)
    if before | rules == before:
        raise InputError("That is how it is marked already.", "Сейчас проверка идёт именно так.")
    regrade = Regrade(entry=entry, cause=cause, before=before, after=before | rules)
    db.session.add(regrade)
    db.session.flush()
    regrade.job = owe(tasks.preview, group_id=entry.group_id, regrade_id=regrade.id)
    return regrade


def propose_key(entry: Entry, cause: Cause, key: Snapshot) -> Regrade:
    check_lines_up(entry, key)
    contents.store([key])
    return propose(entry, cause, key_digest=key.digest)


def apply(regrade: Regrade, never_lower: bool, teacher: Teacher, shown_basis: str | None = None) -> bool:
    """The entry's rules change at once, and a job then goes through the papers. A second call changes nothing.

    False if marks have changed since the preview that the teacher saw. Nothing is then applied, and it is made again.
    """
    db.lock(entry := regrade.entry)
    db.lock(regrade)
    if regrade.applied_at:
        return True
    if regrade.preview is None or any(other.is_busy for other in applied(entry)):
        raise InputError(
            "Wait until the preview, and any earlier regrade of this item, have finished.",
            "Дождитесь окончания предпросмотра и предыдущей перепроверки этого пункта.",
        )
    if rules_of(entry) != regrade.before:
        raise InputError(
            "This item was changed after the preview was made. Make the change again.",
            "После предпросмотра этот пункт изменили. Внесите исправление заново.",
        )
    if regrade.basis != tasks.basis_of(entry):
        regrade.preview = None
        regrade.job = owe(tasks.preview, group_id=entry.group_id, regrade_id=regrade.id)
        return False
    if shown_basis not in (None, regrade.basis):
        return False
    for name, value in regrade.after.items():
        setattr(entry, name, value)
    if regrade.cause == Cause.NEWEST:
        correct_text(entry, entry.key_digest)
    regrade.never_lower = never_lower and regrade.marks_again
    regrade.applied_at, regrade.author = clock.now(), teacher.name
    regrade.job = owe(tasks.apply, group_id=entry.group_id, regrade_id=regrade.id)
    return True


def kept_credit(regrade: Regrade) -> Sequence[Ruling]:
    """The floors that "never lower" has put under marks."""
    return db.session.scalars(select(Ruling).filter_by(regrade_id=regrade.id, withdrawn_at=None)).all()


def take_back_kept_credit(regrade: Regrade, teacher: Teacher) -> None:
    """Let the marks fall after all."""
    kept = select(Part.attempt_id).join(Part.rulings).where(Ruling.regrade_id == regrade.id)
    for paper in db.session.scalars(select(Attempt).where(Attempt.id.in_(kept)).order_by(Attempt.id)).all():
        lock_paper(paper)
        with signed(teacher.name), changing_marks(paper, "regrade") if paper.marked_at else nullcontext():
            for ruling in (ruling for part in paper.parts for ruling in part.rulings):
                if ruling.regrade_id == regrade.id:
                    ruling.withdrawn_at = ruling.withdrawn_at or clock.now()
        paper.revision += 1
    regrade.never_lower = False


def applied(entry: Entry) -> list[Regrade]:
    query = select(Regrade).where(Regrade.entry_id == entry.id, Regrade.applied_at.is_not(None))
    return list(db.session.scalars(query.order_by(Regrade.applied_at.desc())))
