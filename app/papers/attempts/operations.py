"""What happens to a paper. None of these commits; each locks the paper's row, so none can race a save."""

from collections.abc import Mapping, Sequence

from sqlalchemy import Text, bindparam, case, update

from app.base import clock
from app.base.db import UtcDateTime, db
from app.papers.dealing.publishing import Plan, further_paper, plan_further_paper
from app.papers.facts import answers, timing
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt
from app.papers.facts.queries import lock_paper, newest_paper
from app.papers.facts.saving import as_writable
from app.papers.facts.words import EndedBy
from app.papers.kinds import kind_of
from app.papers.marks.ending import end_if_overdue
from app.papers.marks.marking import Verdicts, compute_marks, store_marks
from app.papers.marks.tries import tries_left
from problems.errors import InputError
from problems.text import Lang

MAX_ATTEMPTS = 200

_IS_OVERDUE = Attempt.ends_at < bindparam("cutoff")
_SUBMIT = (
    update(Attempt)
    .where(Attempt.id == bindparam("paper"), Attempt.started_at.is_not(None), Attempt.submitted_at.is_(None))
    .values(
        submitted_at=case((_IS_OVERDUE, Attempt.ends_at), else_=bindparam("now", type_=UtcDateTime)),
        ended_by=case((_IS_OVERDUE, str(EndedBy.TIME)), else_=bindparam("by", type_=Text)),
    )
)


def start(attempt: Attempt) -> None:
    writable = writable_of(attempt)
    db.lock(attempt)
    if attempt.started_at:
        return
    if timing.is_early(attempt):
        raise InputError("This assignment has not opened yet.", "Это задание ещё не открыто.")
    # A missed paper that another has replaced stays shut, whatever happens to the group's dates.
    if timing.is_missed(attempt) or newest_paper(attempt) is not attempt:
        raise InputError("This assignment has closed.", "Приём работ по этому заданию закончен.")
    attempt.started_at, attempt.writable = clock.now(), writable
    timing.reschedule(attempt)


def submit(attempt: Attempt, by: EndedBy = EndedBy.STUDENT) -> None:
    """Hand in; a second time changes nothing. The marking is then owed."""
    db.session.flush()
    submit_by_id(attempt.id, by)
    db.session.expire(attempt)


def submit_by_id(attempt_id: int, by: EndedBy = EndedBy.STUDENT) -> None:
    """One statement, because a whole hall hands in at once. A paper that has run out ended at its deadline."""
    now = clock.now()
    values = {"paper": attempt_id, "now": now, "cutoff": now - timing.GRACE, "by": str(by)}
    db.session.connection().execute(_SUBMIT, values)


def enter_answers(attempt: Attempt, typed: Mapping[str, str], lang: Lang, reason: str = "marked") -> None:
    """Take in answers that were written on paper, whatever the deadline, and mark them like any others."""
    stamp = timing.to_stamp(clock.now())
    take_in(attempt, [Typed(*pair, lang, stamp) for pair in typed.items()], reason)


def take_in(attempt: Attempt, entered: Sequence[Typed], reason: str) -> None:
    """Add answers by the teacher's leave, end the paper if it has not ended, and mark it."""
    now = clock.now()
    entered = [answers.storable(answer, now) for answer in entered]

    def verdicts() -> list[Verdicts]:
        merged = sorted([*answers.latest(attempt.id).values(), *entered], key=lambda answer: answer.stamp)
        return compute_marks(attempt, {answer.field: answer for answer in merged})

    seen, marks = (attempt.saves, attempt.revision), verdicts()
    lock_paper(attempt)
    if seen != (attempt.saves, attempt.revision):
        marks = verdicts()  # Rare: the paper changed in the moment that the grader ran.
    answers.append(attempt.id, entered, now)
    attempt.saves += 1
    end_if_overdue(attempt)
    attempt.started_at = attempt.started_at or now
    if attempt.submitted_at is None:
        attempt.submitted_at, attempt.ended_by = now, EndedBy.TEACHER
    store_marks(attempt, marks, reason)


def retake(attempt: Attempt) -> Attempt:
    """The student's next paper, with fresh variants. If their last one is unfinished, that one serves."""
    last = newest_paper(attempt)
    planned = plan_further_paper(last) if last.submitted_at else None
    db.lock(attempt)
    db.lock(paper := newest_paper(attempt))
    end_if_overdue(paper)
    return next_paper(paper, planned) if paper.submitted_at else paper


def next_paper(last: Attempt, planned: Plan | None) -> Attempt:
    if last.number >= MAX_ATTEMPTS:
        raise InputError(f"A student has at most {MAX_ATTEMPTS} attempts.", f"Попыток не больше {MAX_ATTEMPTS}.")
    return further_paper(last, planned)


def refresh_writable(attempt: Attempt) -> None:
    attempt.writable = writable_of(attempt)


def writable_of(attempt: Attempt) -> str:
    return as_writable(
        {
            part.field(name): kind_of(part.entry).max_length(part, name)
            for part in attempt.parts
            for step, names in kind_of(part.entry).fields(part).items()
            if tries_left(part, step) != 0
            for name in names
        }
    )
