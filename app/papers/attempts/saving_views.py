"""What the paper's script calls while the student works."""

from datetime import datetime
from functools import partial
from typing import Any

from flask import abort, request
from werkzeug.exceptions import BadRequest

from app.base import clock
from app.base.commits import commit_shared
from app.base.db import db
from app.base.web.arrival import arrived_at
from app.base.web.language import current_lang
from app.papers.attempts import late, readings, rooms
from app.papers.attempts.blueprint import blueprint, own_paper
from app.papers.attempts.filters import until
from app.papers.facts import answers, saving, timing
from app.papers.facts.answers import Typed
from app.papers.facts.queries import WITH_RULES
from app.people.identity import access
from app.people.identity.sessions import student_id

MAX_ANSWERS_AT_ONCE = 100
Reply = tuple[dict[str, Any], int]
_CLOSED: Reply = ({"error": "the paper is not open"}, 409)


@blueprint.post("/work/<int:attempt_id>/answers")
@access.student
def save(attempt_id: int) -> Reply:
    """An answer that is sent with `"read": true` is told how it was read, which spares the page a request."""
    sent = _sent_answers()
    typed = [_typed(answer) for answer in sent]
    has_pass = rooms.has_pass(attempt_id)
    receipt = commit_shared(partial(saving.save, attempt_id, student_id(), typed, has_pass, arrived_at()))
    if receipt is None:
        attempt = own_paper(attempt_id, WITH_RULES)
        is_kept = rooms.is_admitted(attempt) and late.keep(attempt, typed, arrived_at())
        db.session.commit()
        return _CLOSED[0] | {"kept": is_kept}, 409
    reply = _times(receipt.ends_at) | {"saves": receipt.saves, "refused": receipt.refused}
    wanted = [_typed(answer) for answer in sent if answer.get("read") and answer["field"] not in receipt.refused]
    if wanted:
        reply["readings"] = readings.of_saved(attempt_id, wanted)
    return reply, 200


@blueprint.get("/work/<int:attempt_id>/state")
@access.student
def state(attempt_id: int) -> Reply:
    """The clock, the deadline, and the answers if the page has missed a save."""
    receipt = saving.last_receipt(attempt_id, student_id(), rooms.has_pass(attempt_id))
    if receipt is None:
        own_paper(attempt_id, WITH_RULES)  # Another's paper, or a deleted one, is not found.
        return _CLOSED
    is_behind = request.args.get("saves", type=int) != receipt.saves
    current = [answer._asdict() for answer in answers.latest(attempt_id).values()] if is_behind else []
    reply = _times(receipt.ends_at) | {"saves": receipt.saves, "answers": current}
    if request.args.get("ends", type=int) != reply["ends"]:
        reply["until"] = until(own_paper(attempt_id))
    return reply, 200


@blueprint.post("/work/<int:attempt_id>/reading")
@access.student
def reading(attempt_id: int) -> Reply:
    """For a text that the page does not save, such as one that came from another tab."""
    match request.get_json(silent=True):
        case {"field": str(field), "text": str(text)}:
            position, _, name = field.partition(".")
        case _:
            abort(400)
    if not (position.isascii() and position.isdigit() and len(position) < 4):
        abort(400)
    part = readings.load_part(attempt_id, int(position))
    if part is None or part.attempt.student_id != student_id() or not part.attempt.is_open:
        abort(404)
    if not rooms.is_admitted(part.attempt):
        abort(404)
    return readings.read(part, name, text, current_lang()), 200


def _sent_answers() -> list[Any]:
    match request.get_json(silent=True):
        case {"answers": list(sent)} if 0 < len(sent) <= MAX_ANSWERS_AT_ONCE:
            return sent
    raise BadRequest


def _typed(answer: object) -> Typed:
    match answer:
        case {"field": str(field), "text": str(text), "lang": "en" | "ru" as lang, "stamp": int(stamp)}:
            return Typed(field, text, lang, stamp)
    raise BadRequest


def _times(ends_at: datetime | None) -> dict[str, Any]:
    return {"now": timing.to_stamp(clock.now()), "ends": ends_at and timing.to_stamp(ends_at)}
