"""What happens to a paper. None of these commits; each locks the paper's row, so none can race a save."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta

from sqlalchemy import func, select

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import db
from app.papers.dealing.publishing import further_paper
from app.papers.facts import answers, timing
from app.papers.facts.models import Attempt, EndedBy, Part
from app.papers.facts.queries import current_papers
from app.papers.kinds import kind_of
from app.papers.marks.marking import compute_marks, store_marks
from app.papers.marks.signals import marks_changed
from problems.errors import InputError
from problems.text import Lang

MAX_ATTEMPTS = 200


def start(attempt: Attempt) -> None:
    writable = _writable(attempt)
    db.lock(attempt)
    if attempt.started_at:
        return
    if timing.is_early(attempt):
        raise InputError("This assignment has not opened yet.", "Это задание ещё не открыто.")
    if timing.is_missed(attempt):
        raise InputError("This assignment has closed.", "Приём работ по этому заданию закончен.")
    attempt.started_at, attempt.writable = clock.now(), writable
    timing.reschedule(attempt)


def submit(attempt: Attempt, by: EndedBy = EndedBy.STUDENT) -> None:
    """Hand in; a second time changes nothing. Commit, then call `settling.mark_once`."""
    db.lock(attempt)
    _end_if_overdue(attempt)
    if attempt.is_open:
        attempt.submitted_at, attempt.ended_by = clock.now(), by


def enter_answers(attempt: Attempt, typed: Mapping[str, str], lang: Lang, reason: str = "marked") -> None:
    """Take in answers that were written on paper, whatever the deadline, and mark them like any others."""
    db.lock(attempt)
    now = clock.now()
    answers.append(attempt.id, [answers.Typed(*pair, lang, timing.to_stamp(now)) for pair in typed.items()], now)
    attempt.saves += 1
    attempt.started_at = attempt.started_at or now
    if attempt.submitted_at is None:
        attempt.submitted_at, attempt.ended_by = now, EndedBy.TEACHER
    store_marks(attempt, compute_marks(attempt), reason)


def give_time(attempt: Attempt, minutes: int) -> None:
    """Move an unfinished paper's limit, due date and close; or reopen a finished one with at least `minutes` left."""
    db.lock(attempt)
    _end_if_overdue(attempt)
    if attempt.submitted_at:
        _reopen(attempt, minutes)
    else:
        _extend(attempt, minutes)


def extend_everyone(assignment: Assignment, minutes: int, ran_out_since: datetime | None = None) -> int:
    """Extend every unfinished paper, and reopen those whose time ran out in an outage. Gives how many changed."""
    changed = 0
    for attempt in _locked_papers(assignment):
        _end_if_overdue(attempt)
        if attempt.submitted_at is None:
            _extend(attempt, minutes)
        elif ran_out_since and attempt.ended_by == EndedBy.TIME and attempt.submitted_at >= ran_out_since:
            _reopen(attempt, minutes)
        else:
            continue
        changed += 1
    return changed


def apply_new_dates(assignment: Assignment) -> None:
    """After its dates or limit change: papers under way follow them, but none ends in the past."""
    for attempt in _locked_papers(assignment):
        if attempt.is_open:
            timing.reschedule(attempt)
            attempt.ends_at = attempt.ends_at and max(attempt.ends_at, clock.now())


def _locked_papers(assignment: Assignment) -> Sequence[Attempt]:
    db.session.flush()
    db.lock(assignment)
    query = current_papers(Attempt.assignment_id == assignment.id).order_by(Attempt.id).with_for_update(of=Attempt)
    return db.session.scalars(query.execution_options(populate_existing=True)).all()


def _end_if_overdue(attempt: Attempt) -> None:
    if timing.is_overdue(attempt):
        attempt.submitted_at, attempt.ended_by = attempt.ends_at, EndedBy.TIME


def _extend(attempt: Attempt, minutes: int) -> None:
    attempt.extra_minutes += minutes
    timing.reschedule(attempt)


def _reopen(attempt: Attempt, minutes: int) -> None:
    before = attempt.score
    attempt.submitted_at = attempt.ended_by = attempt.marked_at = attempt.marking_failed_at = attempt.score = None
    attempt.writable = _writable(attempt)
    timing.reschedule(attempt)
    if attempt.ends_at:
        short_by = clock.now() + timedelta(minutes=minutes) - attempt.ends_at
        attempt.extra_minutes += max(0, math.ceil(short_by / timedelta(minutes=1)))
        timing.reschedule(attempt)
    if before is not None:
        marks_changed.send(attempt, before=before, reason="reopened", steps=[])


def retake(attempt: Attempt, own_close: datetime | None = None) -> Attempt:
    """The student's next paper, with fresh variants. If their last one is unfinished, that one serves."""
    db.lock(attempt)
    same_student = (Attempt.assignment_id == attempt.assignment_id, Attempt.student_id == attempt.student_id)
    newest = select(func.max(Attempt.number)).where(*same_student).scalar_subquery()
    paper = db.session.scalars(select(Attempt).where(*same_student, Attempt.number == newest)).one()
    db.lock(paper)
    if paper.submitted_at:
        if paper.number >= MAX_ATTEMPTS:
            raise InputError(f"A student has at most {MAX_ATTEMPTS} attempts.", f"Попыток не больше {MAX_ATTEMPTS}.")
        paper = further_paper(paper)
    if own_close:
        paper.own_close = own_close
        timing.reschedule(paper)
    return paper


def tries_left(part: Part, step: str) -> int | None:
    assignment = part.attempt.assignment
    if not assignment.checks or assignment.tries is None:
        return None
    return max(0, assignment.tries - sum(tried.spent and tried.step == step for tried in part.tries))


def refresh_writable(attempt: Attempt) -> None:
    attempt.writable = _writable(attempt)


def _writable(attempt: Attempt) -> str:
    return " ".join(
        part.field(name)
        for part in attempt.parts
        for step, names in kind_of(part.entry).fields(part).items()
        if tries_left(part, step) != 0
        for name in names
    )
