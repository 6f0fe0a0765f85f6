"""Between a piece's working text and the problem or question that it stands for."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import select

from app.assignments import contents
from app.base.db import db
from app.material.library.models import PROBLEM, Course, CourseFile, Piece, Version
from app.material.library.references import own_problem_name
from app.material.library.trial import check_step, try_problem
from problems import catalogue
from problems.errors import at
from problems.fields import parse_toml, unknown
from problems.loading import load_problem
from problems.source import COURSE_FILE, Source, named_extras
from problems.writing import write_keys
from question_bank.images import REFERENCE
from question_bank.kinds.computed import Computed
from question_bank.model import Question, read_question

Content = Source | Question
_UNNAMED = "draft"


def file_paths(course: Course) -> list[str]:
    return list(db.session.scalars(select(CourseFile.path).where(CourseFile.course_id == course.id)))


def read_files(course: Course, paths: list[str]) -> dict[str, str]:
    query = select(CourseFile).where(CourseFile.course_id == course.id, CourseFile.path.in_(paths))
    return {file.path: file.text for file in db.session.scalars(query.execution_options(populate_existing=True))}


def source_of(course: Course, name: str, text: str) -> Source:
    """A problem's text with the files of the course that it names."""
    own = Source.single(f"{course.slug}/{name or _UNNAMED}", text)
    files = {**own.files, **read_files(course, [COURSE_FILE])}
    return Source(own.id, files | read_files(course, named_extras(files.values(), file_paths(course))))


def question_of(piece: Piece, text: str) -> Question:
    data = parse_toml(text) | {"id": piece.name or _UNNAMED}
    shown = {name: piece.images[name] for _, name in REFERENCE.findall(text) if name in piece.images}
    return read_question({"images": shown} | data if shown else data)


def checked(piece: Piece, text: str) -> Content:
    """Raises `InputError` unless the text is fit to be set."""
    if piece.kind == PROBLEM:
        try_problem(source := source_of(piece.course, piece.name, text))
        return source
    question = question_of(piece, text)
    if isinstance(question.body, Computed):
        check_step(question.body, load_problem(find_problem(piece.course, question.body.problem)))
    return question


def stored(kind: str, digest: str) -> Content:
    return contents.problem_source(digest) if kind == PROBLEM else contents.question(digest)


def working_text(content: Content) -> tuple[str, dict[str, Any]]:
    """The text to edit, and a question's images."""
    if isinstance(content, Source):
        return content.files[content.main_file], {}
    return write_keys({k: v for k, v in content.to_data().items() if k not in ("id", "images")}), dict(content.images)


def versions_of(piece: Piece) -> Sequence[Version]:
    """The newest first, read afresh."""
    return db.session.scalars(select(Version).filter_by(piece_id=piece.id).order_by(Version.number.desc())).all()


def find_problem(course: Course | None, problem_id: str, as_of: datetime | None = None, step: str = "") -> Source:
    """What a computed question means: a problem of its own course, whatever that was once called, or a shipped one.

    It is the newest version. With `step`, it is the newest that still asks that step.
    """
    if course and (digests := _published(course, own_problem_name(course.slug, problem_id), as_of)):
        sources = map(contents.problem_source, digests)
        with_step = next((source for source in sources if step in load_problem(source).results), None) if step else None
        return with_step or contents.problem_source(digests[0])
    if problem_id in catalogue.problem_ids():
        return catalogue.source(problem_id)
    with at("problem"):
        raise unknown(
            problem_id[:100], problem_ids(course) if course else (), "published problem", "опубликованной задачи"
        )


def problem_ids(course: Course) -> dict[str, Piece]:
    return {f"{course.slug}/{each.name}": each for each in course.pieces if each.kind == PROBLEM and each.is_offered}


def _published(course: Course, problem_name: str, as_of: datetime | None) -> Sequence[str]:
    """The digests of a problem's versions, the newest first."""
    query = (
        select(Version.digest)
        .join(Version.piece)
        .where(Piece.course_id == course.id, Piece.kind == PROBLEM, Piece.name == problem_name)
        .order_by(Version.number.desc())
    )
    return db.session.scalars(query.where(Version.published_at <= as_of) if as_of else query).all()
