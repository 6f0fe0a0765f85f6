"""An uploaded course, checked and made ready to be written. Nothing here touches the database."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field

from app.material.library.folders import Folder, read_upload
from app.material.library.models import PROBLEM
from app.material.library.naming import free_name
from app.material.library.preparing import Delivery, Prepared, prepare
from app.material.library.trial import try_problem
from app.material.library.validation import describe
from problems.errors import InputError
from problems.loading import read_course_scope
from problems.source import COURSE_FILE
from problems.text import Text
from question_bank.kinds.computed import Computed
from question_bank.model import Question

CHECKING_SECONDS = 20


@dataclass
class Unpacked:
    """`computed` are the questions whose problem is still to be found, each with the words for its place."""

    delivery: Delivery
    faults: list[Text] = field(default_factory=list)
    computed: list[tuple[str, Prepared, Computed]] = field(default_factory=list)

    def note(self, place: str, error: InputError) -> None:
        self.faults.append(Text(describe(place, error, "en"), describe(place, error, "ru")))


def unpack_course(data: bytes, file_name: str, delivery: Delivery | None, slugs: Sequence[str]) -> Unpacked:
    """With no `delivery`, it makes a new course, whose slug is none of `slugs`."""
    folder = read_upload(file_name, data)
    title = folder.title()
    read_course_scope({COURSE_FILE: folder.files.get(COURSE_FILE, "")})
    is_same_course = delivery is None or delivery.slug == folder.name
    if delivery is None:
        delivery = Delivery(free_name(folder.name, slugs), title)
        delivery.retitle(title)
    if is_same_course:
        shared = {path: text for path, text in folder.files.items() if not path.startswith(("problems/", "questions/"))}
        delivery.put_files(shared)
        delivery.title = title if COURSE_FILE in shared else delivery.title
    unpacked = Unpacked(delivery)
    for path, cause in folder.faults.items():
        unpacked.note(path, InputError(cause.en, cause.ru))
    _take_problems(folder, unpacked, is_same_course)
    _take_questions(folder, unpacked)
    return unpacked


def _take_problems(folder: Folder, unpacked: Unpacked, is_same_course: bool) -> None:
    """A faulty one becomes a draft."""
    delivery, deadline = unpacked.delivery, time.thread_time() + CHECKING_SECONDS
    for name in folder.within("problems"):
        source = folder.source(name)
        text = source.files[source.main_file]
        try:
            if time.thread_time() > deadline:
                raise InputError(
                    "there was no time left to check it; open it and publish it, or upload it alone",
                    "на проверку не хватило времени; откройте и опубликуйте задачу или загрузите её отдельно",
                )
            try_problem(source)
            own = delivery.source_of(name, text) if is_same_course else delivery.adopted(name, source)
            delivery.pieces.append(prepare(name, own))
        except InputError as error:
            unpacked.note(source.main_file, error)
            delivery.pieces.append(Prepared(PROBLEM, name, text, Text(name, name)))


def _take_questions(folder: Folder, unpacked: Unpacked) -> None:
    seen: set[str] = set()
    for path in folder.within("questions").values():
        try:
            questions = folder.questions(path)
        except InputError as error:
            unpacked.note(path, error)
            continue
        for question in questions:
            place = f"{path}: {question.name}"
            try:
                _take_question(question, place, seen, unpacked)
            except InputError as error:
                unpacked.note(place, error)


def _take_question(question: Question, place: str, seen: set[str], unpacked: Unpacked) -> None:
    if question.name in seen:
        raise InputError("another file has a question with this id", "такой id уже есть в другом файле")
    seen.add(question.name)
    prepared = prepare(question.name, unpacked.delivery.adopted(question.name, question))
    unpacked.delivery.pieces.append(prepared)
    if isinstance(question.body, Computed):
        unpacked.computed.append((place, prepared, question.body))
