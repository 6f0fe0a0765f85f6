"""Deadlines, worked out from stored times alone: no job and no browser has to fire for a paper to end."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from app.assignments.models import Assignment
from app.base import clock
from app.papers.facts.models import Attempt, Extension
from app.papers.facts.words import ExtensionKind

# The last keystroke before the end still has to cross the network.
GRACE = timedelta(seconds=3)


class Allowance(NamedTuple):
    """What a paper's extensions add up to. The paper caches it in columns of the same names."""

    extra_minutes: int = 0
    # The extra minutes count from it.
    own_close: datetime | None = None
    cut_off_at: datetime | None = None


def allowance(extensions: Iterable[Extension], started_at: datetime | None = None) -> Allowance:
    """From the standing extensions of one paper and of everyone, in the order in which they were given."""
    own = common = 0
    own_close = cut_off_at = None
    for extension in extensions:
        if extension.kind == ExtensionKind.CUT_OFF:
            cut_off_at = extension.until
        elif extension.kind == ExtensionKind.WINDOW and extension.until:
            if started_at is None or extension.made_at <= started_at:
                common = 0  # The group's extra minutes were for the group's sitting.
            own_close, cut_off_at = extension.until - timedelta(minutes=own + common), None
        else:
            own += extension.minutes if extension.attempt_id else 0
            common += 0 if extension.attempt_id else extension.minutes
            cut_off_at = cut_off_at and cut_off_at + timedelta(minutes=extension.minutes)
    return Allowance(own + common, own_close, cut_off_at)


def window_close(assignment: Assignment, time_factor: float, allowed: Allowance) -> datetime | None:
    """When one student's window closes. Extra time widens it, or a window as long as the limit would undo it."""
    close = allowed.own_close
    if close is None and assignment.last_moment:
        length = timedelta(minutes=assignment.minutes or 0)
        if not length and assignment.opens_at and assignment.closes_at and assignment.mode == "exam":
            length = assignment.closes_at - assignment.opens_at
        close = assignment.last_moment + length * max(0.0, time_factor - 1)
    return _earliest(close and close + timedelta(minutes=allowed.extra_minutes), allowed.cut_off_at)


def closes_at(attempt: Attempt) -> datetime | None:
    allowed = Allowance(attempt.extra_minutes, attempt.own_close, attempt.cut_off_at)
    return window_close(attempt.assignment, attempt.student.time_factor, allowed)


def time_limit(attempt: Attempt) -> timedelta | None:
    if not attempt.assignment.minutes:
        return None
    return timedelta(minutes=attempt.assignment.minutes * attempt.student.time_factor + attempt.extra_minutes)


def due_at(attempt: Attempt) -> datetime | None:
    if attempt.assignment.due_at is None:
        return None
    return (attempt.own_close or attempt.assignment.due_at) + timedelta(minutes=attempt.extra_minutes)


def end_if_started(attempt: Attempt, started_at: datetime) -> datetime | None:
    """The earlier of the time limit and the close."""
    limit = time_limit(attempt)
    return _earliest(closes_at(attempt), started_at + limit if limit else None)


def reschedule(attempt: Attempt) -> None:
    if attempt.started_at:
        attempt.ends_at = end_if_started(attempt, attempt.started_at)


def is_overdue(attempt: Attempt) -> bool:
    return attempt.is_open and attempt.ends_at is not None and attempt.ends_at + GRACE < clock.now()


def is_early(attempt: Attempt) -> bool:
    return attempt.assignment.opens_at is not None and clock.now() < attempt.assignment.opens_at


def is_missed(attempt: Attempt) -> bool:
    close = closes_at(attempt)
    return attempt.started_at is None and close is not None and close <= clock.now()


def to_stamp(moment: datetime) -> int:
    return round(moment.timestamp() * 1000)


def _earliest(*moments: datetime | None) -> datetime | None:
    return min((moment for moment in moments if moment), default=None)
