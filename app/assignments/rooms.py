"""Room passwords. Like access codes they are derived, so the database alone gives none away."""

import hmac

from flask import session

from app.assignments.models import Assignment
from app.attempts.models import Attempt
from app.settings import current_settings

_DIGITS = 9
_REMEMBERED = 10


def room_password(assignment: Assignment) -> str:
    """Digits only, so that the keyboard's language does not matter."""
    number = int.from_bytes(current_settings().keyed_hash(f"room/{assignment.seed}/{assignment.password_serial}"))
    digits = f"{number % 10**_DIGITS:0{_DIGITS}}"
    return " ".join(digits[start : start + 3] for start in range(0, _DIGITS, 3))


def is_admitted(attempt: Attempt) -> bool:
    """Each browser gives the password once for a paper."""
    return not attempt.assignment.password_serial or attempt.id in session.get("rooms", ())


def admit(attempt: Attempt, typed: str) -> bool:
    if is_admitted(attempt):
        return True
    if not hmac.compare_digest(_digits(typed), _digits(room_password(attempt.assignment))):
        return False
    session["rooms"] = [attempt.id, *session.get("rooms", ())][:_REMEMBERED]
    return True


def _digits(text: str) -> str:
    return "".join(sign for sign in text if sign in "0123456789")
