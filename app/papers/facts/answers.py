"""The log of answers."""

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import bindparam, exists, insert, select, tuple_
from sqlalchemy.orm import aliased

from app.base.db import db
from app.papers.facts.models import Answer, LateAnswer
from app.papers.facts.timing import to_stamp
from problems.text import Lang

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class Typed(NamedTuple):
    field: str
    text: str
    lang: Lang
    stamp: int


# Every answer that a paper ever had, oldest first, with the time at which it was saved.
History = list[tuple[datetime, Typed]]


_APPEND = insert(Answer).inline()
_newer = aliased(Answer)
# The index alone says which rows are current, so the texts of earlier drafts are never read.
_CURRENT = select(Answer.attempt_id, Answer.field, Answer.text, Answer.lang, Answer.stamp).where(
    Answer.attempt_id.in_(bindparam("attempts", expanding=True)),
    ~exists().where(
        _newer.attempt_id == Answer.attempt_id,
        _newer.field == Answer.field,
        tuple_(_newer.stamp, _newer.id) > tuple_(Answer.stamp, Answer.id),
    ),
)


def append(attempt_id: int, answers: Sequence[Typed], now: datetime) -> None:
    """Log answers without asking whether the paper is open."""
    rows = [{"attempt_id": attempt_id, "saved_at": now, **storable(answer, now)._asdict()} for answer in answers]
    if rows:
        db.session.connection().execute(_APPEND, rows)


def storable(answer: Typed, now: datetime) -> Typed:
    """A stamp from a fast clock must not outrank what is typed later."""
    text = _UNSTORABLE.sub("\ufffd", answer.text)
    return Typed(answer.field, text, answer.lang, max(0, min(answer.stamp, to_stamp(now))))


def latest_of_many(attempt_ids: Collection[int]) -> dict[int, dict[str, Typed]]:
    """Each paper's current answers by field, in one query."""
    rows = db.session.connection().execute(_CURRENT, {"attempts": list(attempt_ids)}).all()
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


def as_typed(late: LateAnswer) -> Typed:
    return Typed(late.field, late.text, "ru" if late.lang == "ru" else "en", late.stamp)


def is_newer(answer: Typed, current: Mapping[str, Typed]) -> bool:
    return answer.field not in current or answer.stamp > current[answer.field].stamp
