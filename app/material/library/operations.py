"""Changing a library. A published version is never changed or removed."""

from collections.abc import Mapping

from sqlalchemy import select

from app.assignments import contents
from app.base.db import db
from app.material.library import texts
from app.material.library.models import Course, CourseFile, Piece, Version
from app.material.library.naming import figure_path, free_name, slug
from app.material.library.preparing import Prepared, prepare, retitled, short_title
from app.material.library.texts import Content
from app.people.identity.models import Teacher
from problems.source import COURSE_FILE, Source
from problems.text import Text


def courses_of(teacher: Teacher) -> list[Course]:
    return list(db.session.scalars(select(Course).filter_by(teacher_id=teacher.id, hidden_at=None).order_by(Course.id)))


def slugs_of(teacher: Teacher) -> list[str]:
    return [course.slug for course in courses_of(teacher)]


def create_course(teacher: Teacher, title: Text) -> Course:
    course_file = retitled("", title)
    course = Course(teacher_id=teacher.id, slug=free_name(slug(title["en"], "course"), slugs_of(teacher)), title=title)
    db.session.add(course)
    db.session.flush()
    store_files(course, {COURSE_FILE: course_file})
    return course


def rename_course(course: Course, title: Text) -> None:
    course_file = retitled(texts.read_files(course, [COURSE_FILE]).get(COURSE_FILE, ""), title)
    course.title = title
    store_files(course, {COURSE_FILE: course_file})


def store_files(course: Course, files: Mapping[str, str]) -> None:
    for path, text in files.items():
        insert = db.insert(CourseFile).values(course_id=course.id, path=path, text=text)
        db.session.execute(insert.on_conflict_do_update(index_elements=["course_id", "path"], set_={"text": text}))


def store_figure(course: Course, name: str, svg: str) -> str:
    """The figure's file name."""
    path = figure_path(name, svg, lambda path: texts.read_files(course, [path]).get(path))
    store_files(course, {path: svg})
    return path.removeprefix("figures/")


def create_piece(course: Course, kind: str, text: str = "", name: str = "") -> Piece:
    piece = Piece(kind=kind, name=name, text=text, images={}, number=0, revision=0, has_draft=not name or bool(text))
    piece.title = Text(name, name)
    db.session.add(piece)
    piece.course = course
    db.session.flush()
    return piece


def save_draft(piece: Piece, text: str, title: Text) -> None:
    if text != piece.text:
        piece.text, piece.has_draft, piece.revision = text, True, piece.revision + 1
    if title and not piece.number:
        piece.title = short_title(title)


def publish(piece: Piece, text: str, content: Content) -> bool:
    """Make `content`, which is `text` once checked, the newest version. False if it is that already."""
    while True:
        # The version is worked out before the lock, and afresh if its name has been taken meanwhile.
        name = _name_for(piece)
        version = prepare(
            name, content if content.id.rpartition("/")[2] == name else _named(piece, name, text, content)
        )
        db.lock(piece)
        db.lock(piece.course)
        if name == _name_for(piece):
            break
        db.session.commit()
    piece.name, piece.has_draft = name, text != piece.text
    return _add_version(piece, version)


def put_version(piece: Piece, version: Prepared) -> bool:
    """A version that comes from outside the form. It leaves the author's draft alone."""
    piece.archived = False
    if not piece.has_draft:
        restore(piece, version)
    return _add_version(piece, version)


def restore(piece: Piece, version: Prepared) -> None:
    piece.revision += version.text != piece.text
    piece.text, piece.images = version.text, piece.images | version.images


def remove_piece(piece: Piece) -> None:
    """Assignments may refer to one that was ever published, so that is only put out of sight."""
    if piece.number:
        piece.archived = True
    else:
        db.session.delete(piece)


def _name_for(piece: Piece) -> str:
    names = select(Piece.name).where(Piece.course_id == piece.course_id, Piece.kind == piece.kind)
    return piece.name or free_name(slug(piece.title["en"], piece.kind), db.session.scalars(names))


def _named(piece: Piece, name: str, text: str, content: Content) -> Content:
    return texts.source_of(piece.course, name, text) if isinstance(content, Source) else content.changed(id=name)


def _add_version(piece: Piece, version: Prepared) -> bool:
    if version.snapshot is None or version.snapshot.digest == piece.digest:
        return False
    contents.store([version.snapshot])
    piece.number, piece.digest = piece.number + 1, version.snapshot.digest
    db.session.add(Version(piece_id=piece.id, number=piece.number, digest=piece.digest))
    piece.title, piece.points = version.title, version.points
    piece.topic_en, piece.topic_ru = version.topic.en, version.topic.ru
    return True
