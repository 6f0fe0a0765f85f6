"""How late a paper is. It goes by the answers, so neither a forgotten button nor a needless save costs anything."""

import math
from datetime import datetime, timedelta

from app.papers.facts import answers, timing
from app.papers.facts.models import Attempt

DAY = timedelta(days=1)


def days_late(attempt: Attempt) -> int:
    due = timing.due_at(attempt)
    if not (due and attempt.saved_at) or attempt.saved_at <= due + timing.GRACE:
        return 0
    # What a teacher copies in from paper does not move `saved_at`, and is never late.
    return _days_until_final(answers.history(attempt.id), due + timing.GRACE, attempt.saved_at)


def late_share(attempt: Attempt, days: int) -> float:
    return min(1.0, (attempt.assignment.late_penalty or 0.0) * days)


def _days_until_final(log: answers.History, due: datetime, last_save: datetime) -> int:
    """The first day after the due time, or 0, by the end of which the answers were what they are now."""
    final = answers.digest_of(answers.as_of(log, last_save))
    days = sorted({0, *(math.ceil((saved_at - due) / DAY) for saved_at, _ in log if due < saved_at <= last_save)})
    return next(day for day in days if answers.digest_of(answers.as_of(log, min(due + day * DAY, last_save))) == final)
