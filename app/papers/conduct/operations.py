"""The teacher's decisions about time. None commits; each locks the papers that it moves, so none can race a save."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import contains_eager

from app.assignments.models import Assignment
from app.base import clock
from app.base.db import db
from app.papers.attempts.operations import next_paper, refresh_writable
from app.papers.dealing.corrections import show_newest_text
from app.papers.dealing.publishing import plan_further_paper
from app.papers.facts import timing
from app.papers.facts.extensions import common_allowance, renew_allowances, standing_extensions
from app.papers.facts.models import Attempt, Extension
from app.papers.facts.queries import WITH_MARKS, load_paper, newest_paper
from app.papers.facts.words import EndedBy, ExtensionKind
from app.papers.marks import lateness
from app.papers.marks.ending import end_if_overdue
from app.papers.marks.release import are_solutions_out, has_results, keep_results_out
from app.papers.marks.scoring import changing_marks, take_back_marks
from app.people.identity.models import Student
from app.people.identity.signals import time_factor_changed, time_factor_changing
from problems.errors import InputError


def give_time(attempt: Attempt, minutes: int) -> Attempt:
    """Move a paper's limit, due date and close; or reopen a finished one with at least `minutes` left."""
    with _moving(attempt.assignment, Attempt.id == attempt.id):
        if attempt.submitted_at:
            _reopen(attempt, minutes)
        elif not timing.is_missed(attempt):
            _decide(attempt.assignment, attempt, ExtensionKind.MINUTES, minutes=minutes)
        else:
            return give_window(attempt, clock.now() + timedelta(minutes=minutes))
    return attempt


def extend_everyone(assignment: Assignment, minutes: int, ran_out_since: datetime | None = None) -> int:
    """Move everyone's time, and reopen the papers that ran out in an outage. Gives how many can now be worked on."""
    with _moving(assignment) as papers:
        _decide(assignment, None, ExtensionKind.MINUTES, minutes=minutes)
        renew_allowances(assignment, papers)
        ran_out = [paper for paper in papers if _ran_out_since(paper, ran_out_since)]
        for paper in ran_out:
            _reopen(paper, minutes)
        if ran_out:
            assignment.keys_out_at = None
    _hide_results_while_the_group_works(assignment)
    return sum(paper.submitted_at is None and not timing.is_missed(paper) for paper in papers if _is_current(paper))


def give_window(attempt: Attempt, until: datetime | None) -> Attempt:
    """Let the student work until then, or by the group's dates. Gives the paper that they will work on.

    It is a fresh one if theirs is handed in, or if they missed it and the group has seen the solutions.
    """
    assignment = attempt.assignment
    planned = plan_further_paper(attempt) if gets_fresh_paper(attempt) else None
    with _moving(assignment, Attempt.student_id == attempt.student_id):
        paper = newest_paper(attempt)
        close = until or timing.window_close(assignment, paper.student.time_factor, common_allowance(assignment))
        if close and close <= clock.now():
            raise InputError(
                "That time has passed. Say until when this student may work.",
                "Это время уже прошло. Укажите, до какого момента студент может работать.",
            )
        if paper is not attempt and paper.started_at:
            raise InputError(
                "This student has begun a later attempt. Open that one.",
                "Студент уже начал следующую попытку. Откройте её.",
            )
        if gets_fresh_paper(paper):
            paper = next_paper(paper, planned)
        for earlier in standing_extensions(assignment):
            if (earlier.attempt_id, earlier.kind) == (paper.id, ExtensionKind.WINDOW):
                earlier.withdrawn_at = clock.now()
        if until:
            _decide(assignment, paper, ExtensionKind.WINDOW, until=until)
    return paper


def gets_fresh_paper(paper: Attempt) -> bool:
    """Whether a later window brings another paper: this one is handed in, or classmates have seen their solutions."""
    if paper.submitted_at:
        return True
    is_first = paper.number == 1 and not paper.started_at and not paper.assignment.project_id
    return is_first and are_solutions_out(paper.assignment) and has_results(paper.assignment)


def cancel_retake(attempt: Attempt) -> Attempt:
    """Take back a further paper that the student has not started. Gives the one before it."""
    db.lock(attempt)
    if attempt.number == 1 or attempt.started_at or newest_paper(attempt) is not attempt:
        raise InputError(
            "Only a retake that the student has not started can be cancelled.",
            "Отменить можно только пересдачу, которую студент ещё не начал.",
        )
    db.session.delete(attempt)
    db.session.flush()
    return newest_paper(attempt)


def withdraw(extension: Extension) -> None:
    """A paper whose time is then over ends now, with all that was saved."""
    whose = [Attempt.id == extension.attempt_id] if extension.attempt_id else []
    with _moving(extension.assignment, *whose):
        db.session.refresh(extension)
        extension.withdrawn_at = extension.withdrawn_at or clock.now()


@contextmanager
def changing_dates(assignment: Assignment) -> Iterator[None]:
    """Change an assignment's dates, limit or rule for late work inside this, and its papers follow."""
    with _moving(assignment):
        before = assignment.last_moment
        yield
        if assignment.published_at and (after := assignment.last_moment) != before:
            is_cut_off = cuts_off(before, after)
            if is_cut_off or after is None or after > clock.now():
                _lift_cut_off(assignment)
            if is_cut_off:
                _decide(assignment, None, ExtensionKind.CUT_OFF, until=clock.now())
            if after is None:
                assignment.keys_out_at = None  # Whoever missed it can now work.
    _hide_results_while_the_group_works(assignment)


def cuts_off(before: datetime | None, after: datetime | None) -> bool:
    """Whether moving the close so says "stop now", which holds for students with extra time too."""
    return after is not None and after <= clock.now() and (before is None or after < before)


def group_close(assignment: Assignment) -> datetime | None:
    """When the window closes for a student who has nothing but what everyone was given."""
    return timing.window_close(assignment, 1.0, common_allowance(assignment))


@time_factor_changing.connect
def _before_new_factor(student: Student) -> None:
    for assignment in _assignments_of(student):
        _settle_the_past(assignment, Attempt.student_id == student.id)


@time_factor_changed.connect
def _after_new_factor(student: Student) -> None:
    for assignment in _assignments_of(student):
        _follow(assignment, Attempt.student_id == student.id)


@contextmanager
def _moving(assignment: Assignment, *which: ColumnElement[bool]) -> Iterator[Sequence[Attempt]]:
    """Settle what has happened by the old times, let the block change them, and bring the chosen papers in line."""
    yield _settle_the_past(assignment, *which)
    _follow(assignment, *which)


def _settle_the_past(assignment: Assignment, *which: ColumnElement[bool]) -> Sequence[Attempt]:
    """A paper that has run out stays ended, and results that have come out stay out."""
    db.lock(assignment)
    papers = _locked_papers(assignment, *which)
    for paper in papers:
        end_if_overdue(paper)
    keep_results_out(assignment)
    return papers


def _follow(assignment: Assignment, *which: ColumnElement[bool]) -> None:
    papers = _locked_papers(assignment, *which)
    renew_allowances(assignment, papers)
    for paper in papers:
        if paper.is_open:
            # What the student saved while they still had the time must count, so no paper ends in the past.
            earliest = min(clock.now(), paper.ends_at or clock.now())
            timing.reschedule(paper)
            paper.ends_at = paper.ends_at and max(paper.ends_at, earliest)
        elif paper.marked_at and _has_other_lateness(paper):
            with changing_marks(load_paper(paper.id, WITH_MARKS), "lateness"):
                pass
        elif paper.submitted_at and not paper.marked_at:
            paper.revision += 1  # It may be being marked by the old dates just now.


def _has_other_lateness(paper: Attempt) -> bool:
    days = lateness.days_late(paper)
    return (days, lateness.late_share(paper, days)) != (paper.days_late, paper.late_share)


def _locked_papers(assignment: Assignment, *which: ColumnElement[bool]) -> Sequence[Attempt]:
    db.session.flush()
    query = select(Attempt).join(Attempt.student).where(Attempt.assignment_id == assignment.id, *which)
    query = query.options(contains_eager(Attempt.student)).order_by(Attempt.id).with_for_update(of=Attempt)
    return db.session.scalars(query.execution_options(populate_existing=True)).all()


def _decide(assignment: Assignment, paper: Attempt | None, kind: ExtensionKind, **terms: object) -> None:
    db.session.add(Extension(assignment_id=assignment.id, attempt_id=paper and paper.id, kind=kind, **terms))


def _reopen(attempt: Attempt, minutes: int) -> None:
    attempt.submitted_at = attempt.ended_by = attempt.keys_seen_at = None
    show_newest_text(attempt)
    refresh_writable(attempt)
    timing.reschedule(attempt)
    until = clock.now() + timedelta(minutes=minutes)
    if attempt.ends_at and attempt.ends_at < until:
        lacking = math.ceil((until - attempt.ends_at) / timedelta(minutes=1))
        _decide(attempt.assignment, attempt, ExtensionKind.REOPENING, minutes=lacking, until=until)
    attempt.ends_at = None  # Its old end must not count as the earliest one.
    take_back_marks(attempt)


def _ran_out_since(paper: Attempt, moment: datetime | None) -> bool:
    if not (moment and paper.submitted_at):
        return False
    return paper.ended_by == EndedBy.TIME and paper.submitted_at >= moment


def _is_current(paper: Attempt) -> bool:
    return bool(paper.started_at) or (paper.student.group_id == paper.group_id and not paper.student.archived)


def _lift_cut_off(assignment: Assignment) -> None:
    for extension in standing_extensions(assignment):
        if extension.kind == ExtensionKind.CUT_OFF:
            extension.withdrawn_at = clock.now()


def _hide_results_while_the_group_works(assignment: Assignment) -> None:
    if assignment.keys_out_at and (close := group_close(assignment)) and close > clock.now():
        assignment.keys_out_at = None


def _assignments_of(student: Student) -> Sequence[Assignment]:
    unfinished = select(Attempt.assignment_id).filter_by(student_id=student.id, submitted_at=None)
    return db.session.scalars(select(Assignment).where(Assignment.id.in_(unfinished)).order_by(Assignment.id)).all()
