"""How a quantity was read, as the paper shows it under the field while the student types."""

import logging
from collections.abc import Sequence

from sqlalchemy import bindparam, select
from sqlalchemy.orm import joinedload

from app.assignments.models import Assignment, Entry
from app.base.db import db
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Part
from app.papers.kinds import kind_of
from grader.reading import Preview
from problems.presentation.mathml import to_mathml
from problems.text import Lang

Shown = dict[str, str | None]

# Only what reading needs. Any other column is fetched if it is used.
_PART = (
    select(Part)
    .where(Part.attempt_id == bindparam("attempt"), Part.position == bindparam("position"))
    .options(
        joinedload(Part.entry, innerjoin=True).load_only(Entry.kind, Entry.digest, Entry.asked, Entry.with_formula),
        joinedload(Part.attempt, innerjoin=True)
        .load_only(Attempt.student_id)
        .joinedload(Attempt.assignment, innerjoin=True)
        .load_only(Assignment.unit_shown),
    )
)

log = logging.getLogger(__name__)


def load_part(attempt_id: int, position: int) -> Part | None:
    return db.session.scalar(_PART, {"attempt": attempt_id, "position": position})


def read(part: Part, name: str, text: str, lang: Lang) -> Shown:
    preview = kind_of(part.entry).reading(part, name, text, lang) or Preview(None, None)
    shown = {"read_as": preview.read_as, "warning": preview.warning}
    return shown | {"typeset": to_mathml(preview.latex, display=True)} if preview.latex else shown


def of_saved(attempt_id: int, saved: Sequence[Typed]) -> dict[str, Shown]:
    """By field, for answers that the paper has just taken. They are safe, so no fault here may fail their save."""
    parts: dict[str, Part | None] = {}
    readings = {}
    try:
        for answer in saved:
            position, _, name = answer.field.partition(".")
            if position not in parts:
                parts[position] = load_part(attempt_id, int(position))
            if (part := parts[position]) and answer.text.strip():
                readings[answer.field] = read(part, name, answer.text, answer.lang)
    except Exception:
        log.exception("A saved answer could not be previewed")
    return readings
