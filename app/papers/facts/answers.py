"""The log of answers. Saving is the hot path of an exam: two statements, no marking and no rendering."""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Boolean, bindparam, insert, or_, select, update

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import db
from app.papers.facts.models import Answer, Attempt
from app.papers.facts.timing import GRACE, to_stamp
from problems.errors import InputError
from problems.text import Lang

MAX_ANSWER_LENGTH = 20_000
MAX_SAVES = 20_000
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class Typed(NamedTuple):
    field: str
    text: str
    lang: Lang
    stamp: int


# Every answer that a paper ever had, oldest first, with the time at which it was saved.
History = list[tuple[datetime, Typed]]


@dataclass(frozen=True, slots=True)
class Receipt:
    ends_at: datetime | None
    saves: int
    refused: list[str]


_PASSWORD = select(Assignment.password_serial).where(Assignment.id == Attempt.assignment_id).scalar_subquery()
# Updating the paper's row locks it until the commit. So a save is wholly before a submit, or is refused.
_CLAIM = (
    update(Attempt)
    .where(
        Attempt.id == bindparam("attempt"),
        Attempt.student_id == bindparam("student"),
        Attempt.started_at.is_not(None),
        Attempt.submitted_at.is_(None),
        or_(Attempt.ends_at.is_(None), Attempt.ends_at >= bindparam("cutoff")),
        or_(bindparam("has_pass", type_=Boolean), _PASSWORD == 0),
    )
    .values(saves=Attempt.saves + 1, saved_at=bindparam("now"))
    .returning(Attempt.writable, Attempt.ends_at, Attempt.saves)
)
_APPEND = insert(Answer).inline()
_LOG = (
    select(Answer.attempt_id, Answer.field, Answer.text, Answer.lang, Answer.stamp)
    .where(Answer.attempt_id.in_(bindparam("attempts", expanding=True)))
    .order_by(Answer.stamp, Answer.id)
)


def save(attempt_id: int, student_id: int, answers: Sequence[Typed], has_pass: bool = True) -> Receipt | None:
    """Log a student's answers. None if the paper is not theirs, not open, or wants the room password."""
    now = clock.now()
    connection = db.session.connection()
    claim = {"attempt": attempt_id, "student": student_id, "cutoff": now - GRACE, "now": now, "has_pass": has_pass}
    paper = connection.execute(_CLAIM, claim).first()
    if paper is None:
        return None
    if paper.saves > MAX_SAVES:
        raise InputError(f"A paper takes at most {MAX_SAVES} saves.", f"Работу можно сохранить до {MAX_SAVES} раз.")
    writable = paper.writable.split()
    append(attempt_id, [answer for answer in answers if answer.field in writable], now)
    return Receipt(paper.ends_at, paper.saves, [answer.field for answer in answers if answer.field not in writable])


def append(attempt_id: int, answers: Sequence[Typed], now: datetime) -> None:
    """Log answers without asking whether the paper is open."""
    if any(len(answer.text) > MAX_ANSWER_LENGTH for answer in answers):
        raise InputError(
            f"An answer can have at most {MAX_ANSWER_LENGTH} characters.",
            f"В ответе может быть не больше {MAX_ANSWER_LENGTH} знаков.",
        )
    # A stamp from a fast clock must not outrank what is typed later.
    newest = to_stamp(now)
    rows = [
        {
            "attempt_id": attempt_id,
            "field": answer.field,
            "text": _UNSTORABLE.sub("\ufffd", answer.text),
            "lang": answer.lang,
            "stamp": max(0, min(answer.stamp, newest)),
            "saved_at": now,
        }
        for answer in answers
    ]
    if rows:
        db.session.connection().execute(_APPEND, rows)


def latest_of_many(attempt_ids: Collection[int]) -> dict[int, dict[str, Typed]]:
    """Each paper's current answers by field, in one query."""
    rows = db.session.connection().execute(_LOG, {"attempts": list(attempt_ids)}).all()
    papers: dict[int, dict[str, Typed]] = defaultdict(dict)
    for attempt_id, field, text, lang, stamp in rows:
        papers[attempt_id][field] = Typed(field, text, "ru" if lang == "ru" else "en", stamp)
    return papers


def latest(attempt_id: int) -> dict[str, Typed]:
    return latest_of_many([attempt_id])[attempt_id]


def of_part(answers: dict[str, Typed], position: int) -> dict[str, Typed]:
    """One part's answers, by the names that its content uses."""
    prefix = f"{position}."
    return {field.removeprefix(prefix): answer for field, answer in answers.items() if field.startswith(prefix)}


def history(attempt_id: int) -> History:
    columns = (Answer.saved_at, Answer.field, Answer.text, Answer.lang, Answer.stamp)
    log = select(*columns).where(Answer.attempt_id == attempt_id).order_by(Answer.stamp, Answer.id)
    return [
        (row.saved_at, Typed(row.field, row.text, row.lang, row.stamp)) for row in db.session.connection().execute(log)
    ]


def as_of(log: History, moment: datetime) -> dict[str, Typed]:
    """The answers as they stood at that moment."""
    return {answer.field: answer for saved_at, answer in log if saved_at <= moment}


def digest_of(answers: Mapping[str, Typed]) -> str:
    """The same for answers that differ only in their spaces."""
    filled = sorted((name, answer.text.split()) for name, answer in answers.items() if answer.text.strip())
    return hashlib.sha256(json.dumps(filled).encode()).hexdigest()[:16]
