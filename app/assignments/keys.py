"""Keys as the teacher checks them. A model-labelled key is shown as such until this teacher confirms it."""

from collections.abc import Iterable

from sqlalchemy import select

from app.assignments import contents
from app.assignments.models import Assignment, ConfirmedKey, Entry, Item
from app.base.db import db
from app.people.identity.models import Teacher
from problems.text import Text


def entries_of(assignment: Assignment) -> list[Entry]:
    query = select(Entry).join(Entry.item).where(Item.assignment_id == assignment.id)
    return list(db.session.scalars(query.order_by(Item.position, Entry.id)))


def wording_of(entry: Entry) -> Text | None:
    """A question's text, if its title is something else: "Question 4" does not tell a teacher which one it is."""
    text = contents.question(entry.digest).text if entry.kind == "question" else None
    return text if text != entry.title else None


def unconfirmed(teacher: Teacher, entries: Iterable[Entry]) -> list[Entry]:
    labelled = [e for e in entries if e.kind == "question" and contents.question(e.key_digest).model_labelled]
    digests = [entry.key_digest for entry in labelled]
    query = select(ConfirmedKey.digest).where(ConfirmedKey.teacher_id == teacher.id, ConfirmedKey.digest.in_(digests))
    confirmed = set(db.session.scalars(query))
    return [entry for entry in labelled if entry.key_digest not in confirmed]
