"""Checking answers before handing in, as practice and homework allow."""

from itertools import takewhile

from app.base import clock
from app.base.db import db
from app.papers.attempts.operations import refresh_writable
from app.papers.facts import answers, timing
from app.papers.facts.models import Attempt, Mark, Part, Try, is_same_text
from app.papers.kinds import kind_of
from app.papers.kinds.base import Answers, Key
from app.papers.marks.marking import mark_part
from app.papers.marks.tries import tries_left

# These say nothing about the value, so they use no try.
_FREE_VERDICTS = ("blank", "unreadable", "pending")
_ROUNDS = 3


def check(attempt: Attempt, part: Part) -> None:
    """Check every filled step of a part. One check covers them all, or follow-through would hint at the rest."""
    if not attempt.assignment.checks:
        return
    for _ in range(_ROUNDS):
        # The grader runs before the lock is taken. If the answers or the key change meanwhile, it runs again.
        typed, key = answers.latest(attempt.id), Key.of(part.entry)
        own, marks = answers.of_part(typed, part.position), mark_part(part, typed, reveal=False).marks
        db.lock(attempt)
        if not attempt.is_open or timing.is_overdue(attempt):
            return
        db.session.refresh(part.entry)
        if (answers.of_part(answers.latest(attempt.id), part.position), Key.of(part.entry)) == (own, key):
            _record(part, marks, own)
            refresh_writable(attempt)
            return
        db.session.commit()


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


def _record(part: Part, marks: list[Mark], typed: Answers) -> None:
    db.session.refresh(part, ["tries"])
    shown = shown_tries(part, typed)
    for mark in marks:
        is_shown = mark.step in shown and shown[mark.step].verdict == mark.verdict
        if mark.typed.strip() and mark.verdict != "blank" and not is_shown:
            part.tries.append(_as_try(part, mark, typed))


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
