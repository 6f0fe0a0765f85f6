"""Another system's file into a course. It is read twice: for the preview, and again to save."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from sqlalchemy import delete

from app.base.db import db
from app.material.exchange.models import PendingImport
from app.material.library import operations
from app.material.library.models import Course, Piece
from app.material.library.trial import try_problem
from app.people.identity.models import Teacher
from generators.questions import draw_question
from problems.errors import InputError
from problems.text import Lang
from question_bank.formats.drafts import Entry
from question_bank.formats.reading import read_file
from question_bank.presentation import AnswerLine, right_answer


def read_entries(data: bytes) -> list[Entry]:
    return [_tried(entry) for entry in read_file(data).entries]


def key_of(entry: Entry, lang: Lang) -> list[AnswerLine]:
    """What a question takes as right, for the teacher to check before saving."""
    return right_answer(entry.question, draw_question(entry.question, 0), lang) if entry.question else []


def hold(teacher: Teacher, file_name: str, data: bytes) -> PendingImport:
    db.session.execute(delete(PendingImport).where(PendingImport.teacher_id == teacher.id))
    name = PurePath(file_name).stem.replace("\0", "")[:200]
    pending = PendingImport(teacher_id=teacher.id, digest=hashlib.sha256(data).hexdigest(), name=name, data=data)
    db.session.add(pending)
    return pending


def release(teacher: Teacher, digest: str) -> bool:
    """False if another request has taken the file already, as the second half of a double click finds."""
    held = delete(PendingImport).where(PendingImport.teacher_id == teacher.id, PendingImport.digest == digest)
    return db.session.scalar(held.returning(PendingImport.teacher_id)) is not None


def save(course: Course, entries: Sequence[Entry]) -> list[Piece]:
    usable = [(entry, content) for entry in entries if (content := entry.question or entry.problem)]
    pieces = operations.copy_in(course, [content for _, content in usable])
    for piece, (entry, _) in zip(pieces, usable, strict=True):
        if entry.problem:  # A problem's file has no place for points.
            piece.points = entry.points
    return pieces


def _tried(entry: Entry) -> Entry:
    if entry.problem:
        try:
            try_problem(entry.problem)
        except InputError as error:
            return replace(entry, problem=None, reason=error.cause)
    return entry
