"""What the paper's script calls while the student works."""

from datetime import datetime
from typing import Any

from flask import abort, request
from sqlalchemy import bindparam, select
from sqlalchemy.orm import joinedload
from werkzeug.exceptions import BadRequest

from app.base import clock
from app.base.db import db
from app.base.web.arrival import arrived_at
from app.base.web.language import current_lang
from app.papers.attempts import late, rooms
from app.papers.attempts.blueprint import blueprint, own_paper
from app.papers.attempts.filters import until
from app.papers.facts import answers, saving, timing
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Part
from app.papers.facts.queries import WITH_RULES
from app.papers.kinds import kind_of
from app.people.identity import access
from app.people.identity.sessions import student_id

MAX_ANSWERS_AT_ONCE = 100
Reply = tuple[dict[str, Any], int]
_CLOSED: Reply = ({"error": "the paper is not open"}, 409)
_PART = (
    select(Part)
    .where(Part.attempt_id == bindparam("attempt"), Part.position == bindparam("position"))
    .options(joinedload(Part.entry), joinedload(Part.attempt).joinedload(Attempt.assignment))
)


@blueprint.post("/work/<int:attempt_id>/answers")
@access.student
def save(attempt_id: int) -> Reply:
    typed = _sent_answers()
    receipt = saving.save(attempt_id, student_id(), typed, rooms.has_pass(attempt_id), arrived_at())
    if receipt is None:
        db.session.rollback()
        attempt = own_paper(attempt_id, WITH_RULES)
        is_kept = rooms.is_admitted(attempt) and late.keep(attempt, typed, arrived_at())
        db.session.commit()
        return _CLOSED[0] | {"kept": is_kept}, 409
    db.session.commit()
    return _times(receipt.ends_at) | {"saves": receipt.saves, "refused": receipt.refused}, 200


@blueprint.get("/work/<int:attempt_id>/state")
@access.student
def state(attempt_id: int) -> Reply:
    """The clock, the deadline, and the answers if the page has missed a save."""
    attempt = own_paper(attempt_id, WITH_RULES)
    if not attempt.is_open or timing.is_overdue(attempt) or not rooms.is_admitted(attempt):
        return _CLOSED
    is_behind = request.args.get("saves", type=int) != attempt.saves
    current = [answer._asdict() for answer in answers.latest(attempt.id).values()] if is_behind else []
    reply = _times(attempt.ends_at) | {"saves": attempt.saves, "answers": current}
    if request.args.get("ends", type=int) != reply["ends"]:
        reply["until"] = until(attempt)
    return reply, 200


@blueprint.post("/work/<int:attempt_id>/reading")
@access.student
def reading(attempt_id: int) -> Reply:
    match request.get_json(silent=True):
        case {"field": str(field), "text": str(text)}:
            position, _, name = field.partition(".")
        case _:
            abort(400)
    if not (position.isascii() and position.isdigit() and len(position) < 4):
        abort(400)
    part = db.session.scalar(_PART, {"attempt": attempt_id, "position": int(position)})
    if part is None or part.attempt.student_id != student_id() or not part.attempt.is_open:
        abort(404)
    if not rooms.is_admitted(part.attempt):
        abort(404)
    preview = kind_of(part.entry).reading(part, name, text, current_lang())
    return {"read_as": preview and preview.read_as, "warning": preview and preview.warning}, 200


def _sent_answers() -> list[Typed]:
    match request.get_json(silent=True):
        case {"answers": list(sent)} if 0 < len(sent) <= MAX_ANSWERS_AT_ONCE:
            return [_typed(answer) for answer in sent]
    raise BadRequest


def _typed(answer: object) -> Typed:
    match answer:
        case {"field": str(field), "text": str(text), "lang": "en" | "ru" as lang, "stamp": int(stamp)}:
            return Typed(field, text, lang, stamp)
    raise BadRequest


def _times(ends_at: datetime | None) -> dict[str, Any]:
    return {"now": timing.to_stamp(clock.now()), "ends": ends_at and timing.to_stamp(ends_at)}
