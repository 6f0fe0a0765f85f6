"""A course, or a part of one, out to plain files and back."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from sqlalchemy import select

from app.assignments.models import Content as StoredContent
from app.base.db import db
from app.material.library import delivering, operations, references, texts, uploads
from app.material.library.folders import NO_TOPIC
from app.material.library.models import PROBLEM, Course, Piece, Upload
from app.material.library.naming import slug
from app.material.library.texts import Content
from app.material.library.trial import check_step
from app.material.library.unpacking import Unpacked, unpack_course
from problems.errors import InputError
from problems.loading import load_problem
from problems.source import Source
from question_bank.files import write_questions
from question_bank.model import Question


def course_files(course: Course) -> dict[str, str]:
    """The newest published versions with the shared files, less the figures that nothing shows."""
    needed = {
        references.own_problem_name(course.slug, body.problem) for _, body in references.computed_questions(course)
    }
    is_needed = (Piece.kind == PROBLEM) & Piece.name.in_(needed)  # though removed, since a question rests on it
    query = (
        select(Piece.kind, StoredContent.body)
        .join(StoredContent, Piece.digest == StoredContent.digest)
        .where(Piece.course_id == course.id, ~Piece.archived | is_needed)
        .order_by(Piece.id)
    )
    rows = db.session.execute(query)
    files = files_of(Source.from_json(body) if kind == PROBLEM else Question.from_json(body) for kind, body in rows)
    return files | texts.read_files(course, [p for p in texts.file_paths(course) if not p.startswith("figures/")])


def files_of(contents: Iterable[Content]) -> dict[str, str]:
    files: dict[str, str] = {}
    topics: dict[str, list[Question]] = defaultdict(list)
    for content in contents:
        if isinstance(content, Source):
            files |= content.files
        else:
            topics[slug(content.topic or content.topic_title["en"], NO_TOPIC)].append(content)
    return files | {f"questions/{topic}.toml": write_questions(questions) for topic, questions in topics.items()}


def take_in(upload: Upload, course: Course | None, on_progress: Callable[[int, int], None]) -> dict[str, Any]:
    """What differs from the piece of the same name becomes its new version. Gives the upload's outcome."""
    teacher, empty = upload.teacher, delivering.delivery_to(course) if course else None
    unpacked = uploads.read(upload, unpack_course, upload.name, empty, operations.slugs_of(teacher))
    _check_computed(unpacked, course)
    done = delivering.deliver(teacher, course, unpacked.delivery, as_versions=True, on_progress=on_progress)
    faults = [fault.to_json() for fault in unpacked.faults]
    return {"course_id": done.course.id, "published": done.published, "unchanged": done.unchanged, "faults": faults}


def _check_computed(unpacked: Unpacked, course: Course | None) -> None:
    """Leaves out the questions whose step is neither in the upload, nor in the course, nor shipped."""
    delivery = unpacked.delivery
    arriving = {piece.name: piece.snapshot for piece in delivery.pieces if piece.kind == PROBLEM}
    for place, question, body in unpacked.computed:
        snapshot = arriving.get(references.own_problem_name(delivery.slug, body.problem))
        try:
            source = Source.from_json(snapshot.body) if snapshot else texts.find_problem(course, body.problem)
            check_step(body, load_problem(source))
        except InputError as error:
            unpacked.note(place, error)
            delivery.pieces.remove(question)
