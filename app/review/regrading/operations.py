"""Proposing a regrade, and applying it. Neither commits."""

from typing import Any

from sqlalchemy import select

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.assignments.models import Entry
from app.base import clock
from app.base.db import db
from app.base.jobs.work import owe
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


def apply(regrade: Regrade, never_lower: bool, teacher: Teacher) -> None:
    """The entry's rules change at once, and a job then goes through the papers. A second call changes nothing."""
    db.lock(entry := regrade.entry)
    db.lock(regrade)
    if regrade.applied_at:
        return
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
    for name, value in regrade.after.items():
        setattr(entry, name, value)
    regrade.never_lower = never_lower and regrade.marks_again
    regrade.applied_at, regrade.author = clock.now(), teacher.name
    regrade.job = owe(tasks.apply, group_id=entry.group_id, regrade_id=regrade.id)


def applied(entry: Entry) -> list[Regrade]:
    query = select(Regrade).where(Regrade.entry_id == entry.id, Regrade.applied_at.is_not(None))
    return list(db.session.scalars(query.order_by(Regrade.applied_at.desc())))
