"""Deadlines, worked out from stored times alone: no job and no browser has to fire for a paper to end."""

import math
from datetime import datetime, timedelta

from app.assignments.models import Assignment
from app.base import clock
from app.papers.facts.models import Attempt

# The last keystroke before the end still has to cross the network.
GRACE = timedelta(seconds=3)


def window_close(
    assignment: Assignment, time_factor: float, extra_minutes: int, own_close: datetime | None
) -> datetime | None:
    """When one student's window closes. Extra time widens it, or a window as long as the limit would undo it."""
    if own_close:
        return own_close + timedelta(minutes=extra_minutes)
    if assignment.last_moment is None:
        return None
    length = timedelta(minutes=assignment.minutes or 0)
    if not length and assignment.opens_at and assignment.closes_at and assignment.mode == "exam":
        length = assignment.closes_at - assignment.opens_at
    return assignment.last_moment + length * max(0.0, time_factor - 1) + timedelta(minutes=extra_minutes)


def closes_at(attempt: Attempt) -> datetime | None:
    return window_close(attempt.assignment, attempt.student.time_factor, attempt.extra_minutes, attempt.own_close)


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
    ends = (closes_at(attempt), started_at + limit if limit else None)
    return min((end for end in ends if end), default=None)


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


def days_late(attempt: Attempt) -> int:
    """Lateness goes by the last change of an answer, so forgetting to press the button costs nothing."""
    due = due_at(attempt)
    if not (due and attempt.saved_at) or attempt.saved_at <= due + GRACE:
        return 0
    return math.ceil((attempt.saved_at - due) / timedelta(days=1))


def late_share(attempt: Attempt) -> float:
    return min(1.0, (attempt.assignment.late_penalty or 0.0) * days_late(attempt))


def to_stamp(moment: datetime) -> int:
    return round(moment.timestamp() * 1000)
