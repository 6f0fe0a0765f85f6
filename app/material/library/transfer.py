"""A course, or a part of one, out to plain files and back."""

import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from sqlalchemy import select

from app.assignments.models import Content as StoredContent
from app.base.db import db
from app.material.library import operations, references, texts
from app.material.library.folders import NO_TOPIC, Folder
from app.material.library.models import PROBLEM, QUESTION, Course, Piece
from app.material.library.naming import slug
from app.material.library.texts import Content
from app.material.library.trial import check_step, try_problem
from app.people.identity.models import Teacher
from problems.errors import InputError
from problems.loading import load_problem, read_course_scope
from problems.source import COURSE_FILE, Source
from question_bank.files import write_questions
from question_bank.kinds.computed import Computed
from question_bank.model import Question

CHECKING_SECONDS = 20


@dataclass
class Receipt:
    """What an upload did. `faults` pairs a file's path with its fault."""

    course: Course
    published: int = 0
    unchanged: int = 0
    faults: list[tuple[str, InputError]] = field(default_factory=list)


def course_files(course: Course) -> dict[str, str]:
    """The newest published versions with the shared files, less the figures that nothing shows."""
    needed = {references.own_problem_name(course, body.problem) for _, body in references.computed_questions(course)}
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


def upload(teacher: Teacher, folder: Folder, course: Course | None) -> Receipt:
    """What differs from the piece of the same name becomes its new version. A faulty new problem becomes a draft."""
    title = folder.title()
    read_course_scope({COURSE_FILE: folder.files.get(COURSE_FILE, "")})
    verdicts = dict(_tried(folder))  # The slow part comes before the first write.
    is_same_course = course is None or course.slug == folder.name
    course = course or operations.create_course(teacher, title, folder.name)
    db.lock(course)
    if is_same_course:
        shared = {path: text for path, text in folder.files.items() if not path.startswith(("problems/", "questions/"))}
        operations.store_files(course, shared)
        course.title = title if COURSE_FILE in shared else course.title
    receiver = _Receiver(course, folder)
    for name, fault in verdicts.items():
        receiver.take_problem(name, fault, is_same_course)
    for path in folder.within("questions").values():
        receiver.take_questions(path)
    problems = [piece for piece in course.pieces if piece.kind == PROBLEM and piece.name in verdicts]
    for piece, warning in references.left_behind(course, problems):
        receiver.receipt.faults.append((f"problems/{piece.name}.toml", InputError(warning.en, warning.ru)))
    return receiver.receipt


def _tried(folder: Folder) -> Iterator[tuple[str, InputError | None]]:
    deadline = time.thread_time() + CHECKING_SECONDS
    for name in folder.within("problems"):
        try:
            if time.thread_time() > deadline:
                raise InputError(
                    "there was no time left to check it; open it and publish it, or upload it alone",
                    "на проверку не хватило времени; откройте и опубликуйте задачу или загрузите её отдельно",
                )
            try_problem(folder.source(name))
            yield name, None
        except InputError as error:
            yield name, error


class _Receiver:
    def __init__(self, course: Course, folder: Folder) -> None:
        self.course, self.folder = course, folder
        self.pieces = {(piece.kind, piece.name): piece for piece in course.pieces}
        self.seen: set[str] = set()
        self.receipt = Receipt(course, faults=[(path, InputError(c.en, c.ru)) for path, c in folder.faults.items()])

    def take_problem(self, name: str, fault: InputError | None, is_same_course: bool) -> None:
        source = self.folder.source(name)
        text = source.files[source.main_file]
        if fault:
            self.receipt.faults.append((source.main_file, fault))
            if (PROBLEM, name) not in self.pieces:
                operations.create_piece(self.course, PROBLEM, text, name)
        elif is_same_course:
            self.put(PROBLEM, name, texts.source_of(self.course, name, text))
        else:
            self.put(PROBLEM, name, operations.adopt(self.course, name, source))

    def take_questions(self, path: str) -> None:
        try:
            questions = self.folder.questions(path)
        except InputError as error:
            self.receipt.faults.append((path, error))
            return
        for question in questions:
            try:
                self.take_question(question)
            except InputError as error:
                self.receipt.faults.append((f"{path}: {question.name}", error))

    def take_question(self, question: Question) -> None:
        if question.name in self.seen:
            raise InputError("another file has a question with this id", "такой id уже есть в другом файле")
        self.seen.add(question.name)
        if isinstance(question.body, Computed):
            check_step(question.body, load_problem(texts.find_problem(self.course, question.body.problem)))
        self.put(QUESTION, question.name, operations.adopt(self.course, question.name, question))

    def put(self, kind: str, name: str, content: Content) -> None:
        piece = self.pieces.get((kind, name)) or operations.create_piece(self.course, kind, name=name)
        piece.archived = False
        is_new = operations.put_version(piece, content)
        self.receipt.published += is_new
        self.receipt.unchanged += not is_new
