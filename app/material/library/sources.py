"""A teacher's own material in the assignment builder."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.assignments.models import Entry
from app.assignments.sources import SHIPPED, Offer
from app.base.db import db
from app.material.library import texts
from app.material.library.models import PROBLEM, QUESTION, Piece
from app.material.library.operations import courses_of
from app.material.library.preparing import snapshot_of
from app.people.identity.models import Teacher
from problems import catalogue
from problems.errors import InputError
from problems.source import Source
from problems.text import Text
from question_bank.catalogue import question
from question_bank.kinds.computed import Computed
from question_bank.model import Question

OWN = "own"


class Own:
    def shelves(self, teacher: Teacher) -> dict[str, Text]:
        return {str(course.id): course.title for course in courses_of(teacher) if not course.archived}

    def offers(self, teacher: Teacher, shelf: str) -> Sequence[Offer]:
        pieces = [piece for course in courses_of(teacher) if str(course.id) == shelf for piece in course.pieces]
        return [offer_of(piece) for piece in sorted(pieces, key=lambda piece: piece.kind) if piece.is_offered]

    def problem(self, entry: Entry, problem_id: str) -> Source:
        """A late joiner gets the version that the rest of the group got."""
        course = db.session.get_one(Piece, int(entry.ref)).course
        body = contents.question(entry.digest).body
        step = body.step if isinstance(body, Computed) else ""
        return texts.find_problem(course, problem_id, entry.item.assignment.published_at, step)


def offer_of(piece: Piece) -> Offer:
    return Offer(piece.kind, str(piece.id), piece.title, piece.topic, piece.points, partial(_newest_of, piece))


def content_of(offer: Offer) -> texts.Content:
    body = offer.snapshot().body
    return Source.from_json(body) if offer.kind == PROBLEM else Question.from_json(body)


def newest(entry: Entry) -> Snapshot | None:
    """The newest version of the problem or question that an assignment's entry came from, if that still exists."""
    if entry.source == OWN and (piece := db.session.get(Piece, int(entry.ref))):
        return _newest_of(piece)
    if entry.source == SHIPPED and entry.kind in (PROBLEM, QUESTION):
        with suppress(InputError):
            return snapshot_of(catalogue.source(entry.ref) if entry.kind == PROBLEM else question(entry.ref))
    return None


def _newest_of(piece: Piece) -> Snapshot:
    assert piece.digest
    return snapshot_of(texts.stored(piece.kind, piece.digest))
