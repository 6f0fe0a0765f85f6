"""Room passwords. Like access codes they are derived, so the database alone gives none away.

A browser that gives the password gets a pass for that one paper. The pass has a cookie of its own, which outlives the
session: after a crash or a sign-out, answers that wait in the browser are sent as soon as the student signs in.
"""

import hmac

from flask import Response, after_this_request, request

from app.assignments.models import Assignment
from app.base.db import db
from app.base.settings import current_settings
from app.base.web.security import set_lasting_cookie
from app.papers.facts.models import Attempt
from app.people.accounts.throttle import WINDOW, Allowance
from problems.errors import InputError

COOKIE = "rooms"
GUESSES_BY_ONE_STUDENT = 10
_DIGITS = 9
_REMEMBERED = 20


def room_password(assignment: Assignment) -> str:
    """Digits only, so that the keyboard's language does not matter."""
    number = int.from_bytes(current_settings().keyed_hash(f"room/{assignment.seed}/{assignment.password_serial}"))
    digits = f"{number % 10**_DIGITS:0{_DIGITS}}"
    return " ".join(digits[start : start + 3] for start in range(0, _DIGITS, 3))


def has_pass(attempt_id: int) -> bool:
    """Whether this browser has given the password for the paper. It asks the database nothing."""
    return any(hmac.compare_digest(held.encode(), _pass(attempt_id).encode()) for held in _passes())


def is_admitted(attempt: Attempt) -> bool:
    return not attempt.assignment.password_serial or has_pass(attempt.id)


def admit(attempt: Attempt, typed: str) -> None:
    """Give this browser a pass, or say why not. It commits, because a failed guess must stay counted."""
    if is_admitted(attempt):
        return
    password = _digits(room_password(attempt.assignment))
    # Counted by student, so nobody locks a classmate out; and by password, so the teacher can end a wait.
    allowance = Allowance(f"room {password} by {attempt.student_id}", GUESSES_BY_ONE_STUDENT)
    is_allowed, is_right = allowance.spend(), hmac.compare_digest(_digits(typed), password)
    if is_allowed and is_right:
        allowance.refund()
    db.session.commit()
    if not is_allowed:
        minutes = WINDOW.seconds // 60
        raise InputError(
            f"Too many wrong tries. Wait {minutes} minutes, or ask your teacher to change the room password.",
            f"Слишком много неверных попыток. Подождите {minutes} минут или попросите преподавателя сменить пароль.",
        )
    if not is_right:
        raise InputError(
            "That is not the room password. Ask your teacher for it.",
            "Пароль аудитории не подошёл. Спросите его у преподавателя.",
        )

    @after_this_request
    def hand_over(response: Response) -> Response:
        set_lasting_cookie(response, COOKIE, ".".join([_pass(attempt.id), *_passes()][:_REMEMBERED]))
        return response


def _pass(attempt_id: int) -> str:
    return current_settings().keyed_hash("room pass", str(attempt_id)).hex()[:24]


def _passes() -> list[str]:
    held = request.cookies.get(COOKIE)
    return held.split(".")[:_REMEMBERED] if held else []


def _digits(text: str) -> str:
    return "".join(sign for sign in text if sign in "0123456789")
