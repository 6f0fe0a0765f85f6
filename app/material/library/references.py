"""Computed questions, which rest on a step of one of the course's problems."""

from collections.abc import Iterator

from sqlalchemy import select

from app.assignments import contents
from app.assignments.models import Content
from app.base.db import db
from app.material.library.models import QUESTION, Course, Piece
from problems import catalogue
from problems.loading import load_problem
from problems.text import Text
from question_bank.kinds.computed import Computed

_LEFT_BEHIND = Text(
    "The question “{question}” asks for the step “{step}”, which its problem no longer asks. "
    "It uses the last version that has the step until you open it and name another.",
    "Вопрос «{question}» опирается на шаг «{step}», которого в задаче больше нет. "
    "Пока вы не откроете вопрос и не укажете другой шаг, он использует последнюю версию с этим шагом.",
)


def computed_questions(course: Course) -> Iterator[tuple[Piece, Computed]]:
    """As published, less the removed ones."""
    # The search in the text only spares reading every question of a large bank.
    query = (
        select(Piece, Content.digest)
        .join(Content, Piece.digest == Content.digest)
        .where(
            Piece.course_id == course.id, Piece.kind == QUESTION, ~Piece.archived, Content.body.contains('"computed"')
        )
    )
    for piece, digest in db.session.execute(query).all():
        if isinstance(body := contents.question(digest).body, Computed):
            yield piece, body


def left_behind(course: Course, problems: list[Piece]) -> Iterator[Text]:
    """A warning for each question whose step is not in the newest version of one of these problems."""
    from_name = {piece.name: piece for piece in problems}
    for question, body in computed_questions(course):
        problem = from_name.get(own_problem_name(course.slug, body.problem))
        if (
            problem
            and problem.digest
            and body.step not in load_problem(contents.problem_source(problem.digest)).results
        ):
            yield _LEFT_BEHIND.format(question=question.title, step=body.step)


def own_problem_name(course_slug: str, problem_id: str) -> str:
    """Empty if the id means a shipped problem of another course."""
    prefix, _, name = problem_id.rpartition("/")
    return name if prefix == course_slug or problem_id not in catalogue.problem_ids() else ""
