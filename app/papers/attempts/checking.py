"""Checking answers before handing in, as practice and homework allow."""

from itertools import takewhile

from sqlalchemy import ColumnElement, insert, select, update
from sqlalchemy.orm.attributes import set_committed_value

from app.base import clock
from app.base.db import db
from app.papers.attempts.operations import writable_of
from app.papers.facts import answers, timing
from app.papers.facts.models import Attempt, Mark, Part, Try, is_same_text
from app.papers.facts.queries import WITH_MARKS, load_paper
from app.papers.kinds import kind_of
from app.papers.kinds.base import Answers
from app.papers.marks.marking import mark_part
from app.papers.marks.tries import tries_left

# These say nothing about the value, so they use no try.
_FREE_VERDICTS = ("blank", "unreadable", "pending")
_ROUNDS = 5
_STORED = (
    *("step", "typed", "meaning", "verdict", "credit", "feedback_en", "feedback_ru"),
    *("spent", "checked_at", "rests_on"),
)


def check(attempt: Attempt, part: Part) -> None:
    """Check every filled step of a part. One check covers them all, or follow-through would hint at the rest.

    All the work comes before the write. If a save, a second press or a regrade gets in between, it is done again.
    """
    for _ in range(_ROUNDS):
        if not attempt.assignment.checks or not attempt.is_open or timing.is_overdue(attempt):
            return
        saves = db.session.scalar(select(Attempt.saves).filter_by(id=attempt.id))
        unchanged = (Attempt.saves == saves, Attempt.revision == attempt.revision)
        typed = answers.latest(attempt.id)
        fresh = _new_tries(part, mark_part(part, typed, reveal=False).marks, answers.of_part(typed, part.position))
        if not fresh or _store(part, fresh, *unchanged):
            return
        db.session.rollback()
        load_paper(attempt.id, WITH_MARKS)


def _store(part: Part, fresh: list[Try], *unchanged: ColumnElement[bool]) -> bool:
    """Two statements, so that saves wait for next to nothing."""
    # In memory only, to see which fields have now run out of tries.
    set_committed_value(part, "tries", [*part.tries, *fresh])
    writable = writable_of(part.attempt)
    db.session.expire(part, ["tries"])
    rows = [{name: getattr(tried, name) for name in _STORED} | {"part_id": part.id} for tried in fresh]
    claim = update(Attempt).where(Attempt.id == part.attempt_id, Attempt.submitted_at.is_(None), *unchanged)
    connection = db.session.connection()
    if not connection.execute(claim.values(writable=writable, revision=Attempt.revision + 1)).rowcount:
        return False
    connection.execute(insert(Try), rows)
    db.session.expire(part.attempt, ["writable", "revision"])
    return True


def shown_tries(part: Part, typed: Answers) -> dict[str, Try]:
    """The last check of each step, while that answer and those above it are as they were checked."""
    kind = kind_of(part.entry)
    last = {tried.step: tried for tried in part.tries if tried.corrected_credit is None}
    return {
        step: tried
        for step, tried in last.items()
        if is_same_text(tried.typed, kind.typed(part, step, typed))
        and tried.rests_on in (None, _answers_above(part, step, typed))
    }


def _new_tries(part: Part, marks: list[Mark], typed: Answers) -> list[Try]:
    shown = {step: tried.verdict for step, tried in shown_tries(part, typed).items()}
    filled = (mark for mark in marks if mark.typed.strip() and mark.verdict != "blank")
    return [_as_try(part, mark, typed) for mark in filled if shown.get(mark.step) != mark.verdict]


def _as_try(part: Part, mark: Mark, typed: Answers) -> Try:
    is_wrong = mark.verdict not in (*_FREE_VERDICTS, "correct", "follow_through") and mark.credit < 1
    # An answer is charged once, and never when it was right until an earlier step or the key changed under it.
    is_new = not any(tried.has_answer_of(mark) for tried in part.tries)
    return Try(
        step=mark.step,
        typed=mark.typed,
        meaning=mark.meaning,
        verdict=mark.verdict,
        credit=mark.credit,
        feedback_en=mark.feedback_en,
        feedback_ru=mark.feedback_ru,
        spent=is_wrong and is_new and tries_left(part, mark.step) != 0,
        checked_at=clock.now(),
        rests_on=_answers_above(part, mark.step, typed),
    )


def _answers_above(part: Part, step: str, typed: Answers) -> str:
    fields = kind_of(part.entry).fields(part)
    above = takewhile(lambda other: other != step, fields)
    return answers.digest_of({name: typed[name] for other in above for name in fields[other] if name in typed})
