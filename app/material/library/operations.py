"""Changing a library. A published version is never changed or removed."""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import PurePosixPath

from sqlalchemy import select

from app.assignments import contents
from app.assignments.contents import Snapshot
from app.base.db import db
from app.material.library import texts
from app.material.library.models import PROBLEM, QUESTION, Course, CourseFile, Piece, Version
from app.material.library.naming import free_name, slug
from app.material.library.standalone import standalone
from app.material.library.texts import Content
from app.people.identity.models import Teacher
from problems.fields import Fields, parse_toml
from problems.source import COURSE_FILE, Source
from problems.text import Text
from problems.writing import write_problem
from question_bank.model import Question, read_question

PROBLEM_POINTS = 5.0
_LONGEST_TITLE = 300


def courses_of(teacher: Teacher) -> list[Course]:
    return list(db.session.scalars(select(Course).where(Course.teacher_id == teacher.id).order_by(Course.id)))


def create_course(teacher: Teacher, title: Text, name: str = "") -> Course:
    name = free_name(name or slug(title["en"], "course"), (course.slug for course in courses_of(teacher)))
    course = Course(teacher_id=teacher.id, slug=name, title=title)
    db.session.add(course)
    db.session.flush()
    rename_course(course, title)
    return course


def rename_course(course: Course, title: Text) -> None:
    course.title = title
    document = parse_toml(texts.read_files(course, [COURSE_FILE]).get(COURSE_FILE, ""))
    document["title"] = title.en if title.en == title.ru else title.to_json()
    store_files(course, {COURSE_FILE: write_problem(document)})


def store_files(course: Course, files: Mapping[str, str]) -> None:
    for path, text in files.items():
        insert = db.insert(CourseFile).values(course_id=course.id, path=path, text=text)
        db.session.execute(insert.on_conflict_do_update(index_elements=["course_id", "path"], set_={"text": text}))


def store_figure(course: Course, name: str, svg: str) -> str:
    """The figure's file name. It never replaces another figure, which other problems may show."""
    name = slug(PurePosixPath(name).stem, "figure")
    path = f"figures/{name}.svg"
    if texts.read_files(course, [path]).get(path, svg) != svg:
        path = f"figures/{name}-{hashlib.sha256(svg.encode()).hexdigest()[:8]}.svg"
    store_files(course, {path: svg})
    return PurePosixPath(path).name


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
        piece.title = _short(title)


def publish(piece: Piece, text: str, content: Content) -> bool:
    """Make `content`, which is `text` once checked, the newest version. False if it is that already."""
    if not piece.name:
        db.lock(piece.course)
        piece.name = unused_name(piece.course, piece.kind, slug(piece.title["en"], piece.kind))
        is_problem = piece.kind == PROBLEM
        content = texts.source_of(piece.course, piece.name, text) if is_problem else _named(content, piece.name)
    piece.has_draft = text != piece.text
    return _add_version(piece, content)


def put_version(piece: Piece, content: Content) -> bool:
    """A version that comes from outside the form. It leaves the author's draft alone."""
    if not piece.has_draft:
        restore(piece, content)
    return _add_version(piece, content)


def restore(piece: Piece, content: Content) -> None:
    text, images = texts.working_text(content)
    piece.revision += text != piece.text
    piece.text, piece.images = text, piece.images | images


def copy_in(course: Course, originals: Iterable[Content]) -> list[Piece]:
    """New pieces, published as they are. None takes the place of one that the course has."""
    db.lock(course)
    pieces, taken = [], {kind: {p.name for p in course.pieces if p.kind == kind} for kind in (PROBLEM, QUESTION)}
    for original in originals:
        kind = PROBLEM if isinstance(original, Source) else QUESTION
        taken[kind].add(name := free_name(original.id.rpartition("/")[2], taken[kind]))
        pieces.append(piece := create_piece(course, kind, name=name))
        put_version(piece, adopt(course, name, original))
    return pieces


def adopt(course: Course, name: str, original: Content) -> Content:
    """Another course's problem or question as one of this course."""
    if isinstance(original, Question):
        return read_question(
            {key: value for key, value in original.to_data().items() if key != "course"} | {"id": name}
        )
    document = standalone(original)
    if figure := document.get("figure"):
        figure["file"] = store_figure(course, figure["file"], original.files[f"figures/{figure['file']}"])
    is_same = document == parse_toml(text := original.files[original.main_file])
    return texts.source_of(course, name, text if is_same else write_problem(document))


def unused_name(course: Course, kind: str, wanted: str) -> str:
    names = select(Piece.name).where(Piece.course_id == course.id, Piece.kind == kind)
    return free_name(wanted, db.session.scalars(names))


def remove_piece(piece: Piece) -> None:
    """Assignments may refer to one that was ever published, so that is only put out of sight."""
    if piece.number:
        piece.archived = True
    else:
        db.session.delete(piece)


def snapshot_of(content: Content) -> Snapshot:
    return Snapshot.of_problem(content) if isinstance(content, Source) else Snapshot.of_question(content)


def _named(content: Content, name: str) -> Question:
    assert isinstance(content, Question)
    return content.changed(id=name)


def _add_version(piece: Piece, content: Content) -> bool:
    if content.digest == piece.digest:
        return False
    contents.store([snapshot_of(content)])
    piece.number, piece.digest = piece.number + 1, content.digest
    db.session.add(Version(piece_id=piece.id, number=piece.number, digest=content.digest))
    if isinstance(content, Source):
        document = Fields(parse_toml(content.files[content.main_file]))
        title, topic, piece.points = document.text("title"), document.text("topic"), PROBLEM_POINTS
    else:
        title, topic = content.title or content.text, content.topic_title
        piece.points = content.points if content.carries_marks else 0.0
    piece.title, piece.topic_en, piece.topic_ru = _short(title), topic.en, topic.ru
    return True


def _short(title: Text) -> Text:
    return Text(*(words.replace("\0", "")[:_LONGEST_TITLE] for words in (title.en, title.ru)))
