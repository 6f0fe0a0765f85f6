"""How late a paper is. It goes by the answers, so neither a forgotten button nor a needless save costs anything."""

import math
from datetime import datetime, timedelta

from app.papers.facts import answers, timing
from app.papers.facts.extensions import reopenings
from app.papers.facts.models import Attempt

DAY = timedelta(days=1)


def days_late(attempt: Attempt) -> int:
    # What a teacher copies in from paper does not move `saved_at`, and is never late.
    due, last_save = timing.due_at(attempt), attempt.saved_at
    if due is None or last_save is None:
        return 0
    if attempt.extra_minutes and (reopened := reopenings(attempt)):
        # The time given for reopening is not late, but neither does it excuse the lateness that came before it.
        due -= timedelta(minutes=sum(extension.minutes for extension in reopened))
        last_save = min(last_save, reopened[0].made_at)
    if last_save <= due + timing.GRACE:
        return 0
    return _days_until_final(answers.history(attempt.id), due + timing.GRACE, last_save)


def late_share(attempt: Attempt, days: int) -> float:
    return min(1.0, (attempt.assignment.late_penalty or 0.0) * days)


def _days_until_final(log: answers.History, due: datetime, last_save: datetime) -> int:
    """The first day after the due time, or 0, by the end of which the answers were what they are now."""
    final = answers.digest_of(answers.as_of(log, last_save))
    days = sorted({0, *(math.ceil((saved_at - due) / DAY) for saved_at, _ in log if due < saved_at <= last_save)})
    return next(day for day in days if answers.digest_of(answers.as_of(log, min(due + day * DAY, last_save))) == final)
