"""A student's save. It is the hot path of an exam: two statements, no marking and no rendering."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import Boolean, bindparam, delete, or_, select, update

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import db
from app.papers.facts import answers, timing
from app.papers.facts.answers import Typed
from app.papers.facts.models import Answer, Attempt
from problems.errors import InputError
from question_bank.fields import MAX_WRITTEN_LENGTH

MAX_SAVES = 20_000
# Past this, a paper's superseded drafts are dropped.
MAX_PAPER_BYTES = 2048 * 1024
# What may be left after that. The gap keeps the dropping rare.
MAX_ANSWER_BYTES = 1500 * 1024
_ROW_BYTES = 100


@dataclass(frozen=True, slots=True)
class Receipt:
    ends_at: datetime | None
    saves: int
    refused: list[str]


_PASSWORD = select(Assignment.password_serial).where(Assignment.id == Attempt.assignment_id).scalar_subquery()
_TAKES_ANSWERS = (
    Attempt.id == bindparam("attempt"),
    Attempt.student_id == bindparam("student"),
    Attempt.started_at.is_not(None),
    Attempt.submitted_at.is_(None),
    or_(Attempt.ends_at.is_(None), Attempt.ends_at >= bindparam("cutoff")),
    or_(bindparam("has_pass", type_=Boolean), _PASSWORD == 0),
)
_PROGRESS = select(Attempt.ends_at, Attempt.saves).where(*_TAKES_ANSWERS)
# Updating the paper's row locks it until the commit. So a save is wholly before a submit, or is refused.
_CLAIM = (
    update(Attempt)
    .where(*_TAKES_ANSWERS)
    .values(saves=Attempt.saves + 1, saved_at=bindparam("now"), stored_bytes=Attempt.stored_bytes + bindparam("size"))
    .returning(Attempt.writable, Attempt.ends_at, Attempt.saves, Attempt.stored_bytes)
)


def save(
    attempt_id: int, student_id: int, typed: Sequence[Typed], has_pass: bool = True, arrived: datetime | None = None
) -> Receipt | None:
    """Log a student's answers. None if the paper is not theirs, not open, or wants the room password.

    The deadline is held against the time at which they `arrived`, however long the server then took to get to them.
    """
    now = clock.now()
    claim = {"attempt": attempt_id, "student": student_id, "has_pass": has_pass, "size": size_of(typed)}
    times = {"cutoff": (arrived or now) - timing.GRACE, "now": now}
    paper = db.session.connection().execute(_CLAIM, claim | times).first()
    if paper is None:
        return None
    if paper.saves > MAX_SAVES:
        raise InputError(f"A paper takes at most {MAX_SAVES} saves.", f"Работу можно сохранить до {MAX_SAVES} раз.")
    taken = fitting(typed, paper.writable)
    answers.append(attempt_id, taken, now)
    if paper.stored_bytes > MAX_PAPER_BYTES:
        _drop_drafts(db.session.get_one(Attempt, attempt_id, populate_existing=True))
    return Receipt(paper.ends_at, paper.saves, [answer.field for answer in typed if answer not in taken])


def last_receipt(attempt_id: int, student_id: int, has_pass: bool) -> Receipt | None:
    """The deadline and the count of saves. None if a save would now be refused."""
    asker = {"attempt": attempt_id, "student": student_id, "has_pass": has_pass, "cutoff": clock.now() - timing.GRACE}
    paper = db.session.connection().execute(_PROGRESS, asker).first()
    return Receipt(paper.ends_at, paper.saves, []) if paper else None


def as_writable(limits: Mapping[str, int]) -> str:
    """The fields that take answers, each with the most characters that it holds: `1.q=1000 2.answer=20000`."""
    return " ".join(f"{field}={limit}" for field, limit in limits.items())


def fitting(typed: Sequence[Typed], writable: str) -> list[Typed]:
    """Those answers whose fields are writable. Raises `InputError` if one is too long for its field."""
    # A paper begun before fields had limits names none.
    limits = {field: limit for field, _, limit in (entry.partition("=") for entry in writable.split())}
    taken = [answer for answer in typed if answer.field in limits]
    for answer in taken:
        if len(answer.text) > (limit := int(limits[answer.field] or MAX_WRITTEN_LENGTH)):
            task = answer.field.partition(".")[0]
            raise InputError(
                f"An answer in task {task} can have at most {limit} characters.",
                f"В ответе на задание {task} может быть не больше {limit} знаков.",
            )
    return taken


def size_of(typed: Sequence[Typed]) -> int:
    return sum(_ROW_BYTES + len(answer.text.encode(errors="replace")) for answer in typed)


def _too_full() -> InputError:
    kilobytes = MAX_ANSWER_BYTES // 1024
    return InputError(
        f"A paper holds at most {kilobytes} kB of answers. Shorten the longest ones.",
        f"В работе может быть не больше {kilobytes} КБ ответов. Сократите самые длинные.",
    )


def _drop_drafts(attempt: Attempt) -> None:
    """Keep each field's answer, and what it held at the moments that a mark may rest on."""
    columns = (Answer.id, Answer.saved_at, Answer.field, Answer.text)
    log = db.session.execute(select(*columns).filter_by(attempt_id=attempt.id).order_by(Answer.stamp, Answer.id)).all()
    moments = {clock.now(), *(tried.checked_at for part in attempt.parts for tried in part.tries)}
    if due := timing.due_at(attempt):
        day, due = timedelta(days=1), due + timing.GRACE
        moments |= {due + day * max(0, math.ceil((row.saved_at - due) / day)) for row in log}
    kept = {row for moment in moments for row in {r.field: r for r in log if r.saved_at <= moment}.values()}
    attempt.stored_bytes = size_of([Typed(row.field, row.text, "en", 0) for row in kept])
    if attempt.stored_bytes > MAX_ANSWER_BYTES:
        raise _too_full()
    db.session.execute(delete(Answer).where(Answer.attempt_id == attempt.id, Answer.id.not_in([r.id for r in kept])))
