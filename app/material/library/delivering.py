"""Writing much material into a course, in transactions so short that students' saves do not wait.

New pieces gather in a hidden course, and come into sight all at once. So a failure leaves none of them.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import delete, insert, literal, select, tuple_, update

from app.assignments import contents
from app.base import clock
from app.base.db import db
from app.material.library import operations, texts
from app.material.library.models import PROBLEM, QUESTION, Course, Piece, Version
from app.material.library.naming import Names, free_name, slug
from app.material.library.preparing import Delivery, Prepared
from app.people.identity.models import Teacher
from problems.errors import InputError
from problems.text import Text

BATCH_COUNT = 100
BATCH_CHARACTERS = 1_000_000
ABANDONED_AFTER = timedelta(hours=2)

Item = TypeVar("Item")


class Delivered(NamedTuple):
    course: Course
    published: int
    unchanged: int


class NameTakenError(InputError):
    def __init__(self) -> None:
        super().__init__("The course changed meanwhile. Try again.", "Курс тем временем изменился. Повторите попытку.")


def delivery_to(course: Course) -> Delivery:
    taken = _names_in(course)
    names = {kind: Names(name for own, name in taken if own == kind) for kind in (PROBLEM, QUESTION)}
    return Delivery(course.slug, course.title, texts.read_files(course, texts.file_paths(course)), names)


def delivery_to_new(teacher: Teacher, title: Text) -> Delivery:
    delivery = Delivery(free_name(slug(title["en"], "course"), operations.slugs_of(teacher)), title)
    delivery.retitle(title)
    return delivery


def deliver(
    teacher: Teacher,
    course: Course | None,
    delivery: Delivery,
    as_versions: bool = False,
    on_progress: Callable[[int, int], None] = lambda done, total: None,
) -> Delivered:
    """With `as_versions`, a piece whose name the course has becomes its new version.

    It commits as it goes. The last write, which brings the new pieces into sight, is the caller's to commit.
    """
    known = _names_in(course) if course and as_versions else set()
    new = [piece for piece in delivery.pieces if (piece.kind, piece.name) not in known]
    newer = [piece for piece in delivery.pieces if (piece.kind, piece.name) in known and piece.snapshot]
    hidden = Course(teacher_id=teacher.id, slug=delivery.slug, title=delivery.title, hidden_at=clock.now())
    db.session.add(hidden)
    db.session.commit()
    done, unchanged, target = 0, 0, course or hidden
    for batch in _batches(new, lambda piece: piece.size):
        _insert(hidden, batch)
        on_progress(done := done + len(batch), len(new) + len(newer))
    for files in _batches(list(delivery.changed_files.items()), lambda file: len(file[1])):
        operations.store_files(target, dict(files))
    for batch in _batches(newer, lambda piece: piece.size):
        unchanged += _put_versions(target, batch)
        on_progress(done := done + len(batch), len(new) + len(newer))
    _reveal(hidden, target, new)
    if as_versions:
        target.title = delivery.title
    return Delivered(target, sum(bool(piece.snapshot) for piece in (*new, *newer)) - unchanged, unchanged)


def discard_abandoned() -> None:
    """What a failed delivery left out of sight."""
    abandoned = select(Course.id).where(Course.hidden_at < clock.now() - ABANDONED_AFTER)
    for course_id in db.session.scalars(abandoned).all():
        piece_ids = db.session.scalars(select(Piece.id).filter_by(course_id=course_id)).all()
        for batch in _batches(piece_ids, lambda _id: 0):
            db.session.execute(delete(Piece).where(Piece.id.in_(batch)))
        db.session.execute(delete(Course).filter_by(id=course_id))


def _batches(items: Sequence[Item], size_of: Callable[[Item], int]) -> Iterator[Sequence[Item]]:
    """Commits after each."""
    start = 0
    while start < len(items):
        end, size = start, 0
        while end < min(len(items), start + BATCH_COUNT) and size < BATCH_CHARACTERS:
            end, size = end + 1, size + size_of(items[end])
        began = time.monotonic()
        yield items[start:end]
        db.session.commit()
        if (start := end) < len(items):
            # SQLite has no queue for its lock: a waiting writer gets it only by finding it free.
            time.sleep(2 * (time.monotonic() - began))


def _names_in(course: Course) -> set[tuple[str, str]]:
    return {
        (kind, name) for kind, name in db.session.execute(select(Piece.kind, Piece.name).filter_by(course_id=course.id))
    }


def _insert(course: Course, batch: Sequence[Prepared]) -> None:
    rows = [_columns(piece) | {"course_id": course.id} for piece in batch]
    if snapshots := [piece.snapshot for piece in batch if piece.snapshot]:
        contents.store(snapshots)
    ids = db.session.scalars(insert(Piece).returning(Piece.id).execution_options(render_nulls=True), rows).all()
    now = literal(clock.now(), Version.published_at.type)
    firsts = select(Piece.id, Piece.number, Piece.digest, now).where(Piece.id.in_(ids), Piece.number > 0)
    db.session.execute(insert(Version).from_select(["piece_id", "number", "digest", "published_at"], firsts))


def _columns(piece: Prepared) -> dict[str, Any]:
    return {
        **{name: getattr(piece, name) for name in ("kind", "name", "text", "images", "points")},
        "title_en": piece.title.en,
        "title_ru": piece.title.ru,
        "topic_en": piece.topic.en,
        "topic_ru": piece.topic.ru,
        "has_draft": not piece.snapshot,
        "number": 1 if piece.snapshot else 0,
        "digest": piece.snapshot.digest if piece.snapshot else None,
    }


def _put_versions(course: Course, batch: Sequence[Prepared]) -> int:
    """Gives how many were the newest already."""
    db.lock(course)
    wanted = {(version.kind, version.name): version for version in batch}
    query = select(Piece).where(Piece.course_id == course.id, tuple_(Piece.kind, Piece.name).in_(list(wanted)))
    pieces = db.session.scalars(query.execution_options(populate_existing=True)).all()
    return sum(not operations.put_version(piece, wanted[piece.kind, piece.name]) for piece in pieces)


def _reveal(hidden: Course, target: Course, new: Sequence[Prepared]) -> None:
    if target is hidden:
        hidden.hidden_at = None
        return
    db.lock(target)
    if not _names_in(target).isdisjoint((piece.kind, piece.name) for piece in new):
        raise NameTakenError
    db.session.execute(update(Piece).filter_by(course_id=hidden.id).values(course_id=target.id))
    db.session.execute(delete(Course).filter_by(id=hidden.id))
