"""The shipped questions: `courses/COURSE/TOPIC.toml`. A course is read when it is first needed."""

from functools import cache
from pathlib import Path

from problems.errors import InputError
from problems.text import Text
from question_bank.files import read_questions
from question_bank.model import Question

COURSES = Path(__file__).parent / "courses"


def courses() -> list[str]:
    return sorted({path.parent.name for path in COURSES.glob("*/*.toml")})


def questions(course: str | None = None, *, tag: str | None = None, topic: str | None = None) -> list[Question]:
    found = (question for name in courses() if course in (None, name) for question in _read_course(name))
    return [question for question in found if tag in (None, *question.tags) and topic in (None, question.topic)]


def question(question_id: str) -> Question:
    for candidate in questions(question_id.partition("/")[0]):
        if candidate.id == question_id:
            return candidate
    raise InputError(f"there is no question “{question_id}”", f"нет вопроса «{question_id}»")


def topics(course: str) -> dict[str, Text]:
    return {question.topic: question.topic_title for question in questions(course)}


@cache
def _read_course(course: str) -> tuple[Question, ...]:
    return tuple(
        question
        for path in sorted((COURSES / course).glob("*.toml"))
        for question in read_questions(
            path.read_text("utf-8"), f"{course}/{path.name}", course=course, topic=path.stem, model_labelled=True
        )
    )
