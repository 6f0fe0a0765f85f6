"""Where the builder finds problems and questions. Another source is one `SOURCES[name] = ...` line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from app.assignments.contents import Snapshot
from app.assignments.models import Entry
from app.people.identity.models import Teacher
from problems import catalogue
from problems.source import Source
from problems.text import Text
from question_bank.catalogue import questions
from question_bank.model import Question

SHIPPED = "shipped"


@dataclass(frozen=True, slots=True)
class Offer:
    """Something that a teacher may put in an assignment. `ref` is unique among its source's offers of that kind."""

    kind: str
    ref: str
    title: Text
    topic: Text
    points: float
    snapshot: Callable[[], Snapshot]

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.ref}"


class ItemSource(Protocol):
    def shelves(self, teacher: Teacher) -> dict[str, Text]:
        """The titles of this teacher's courses or folders, by id."""

    def offers(self, teacher: Teacher, shelf: str) -> Sequence[Offer]:
        """What is on one of those shelves."""

    def problem(self, entry: Entry, problem_id: str) -> Source:
        """The problem from which a `computed` question of this source works out its options."""


def question_offer(question: Question) -> Offer:
    title = question.title or question.text
    points = question.points if question.carries_marks else 0.0
    snapshot = partial(Snapshot.of_question, question)
    return Offer("question", question.id, title, question.topic_title, points, snapshot)


def shipped_problem_offer(problem_id: str) -> Offer:
    entry = catalogue.entry(problem_id)
    return Offer(
        "problem", problem_id, entry.title, entry.topic, 5.0, lambda: Snapshot.of_problem(catalogue.source(problem_id))
    )


class Shipped:
    def shelves(self, teacher: Teacher) -> dict[str, Text]:
        return {course.id: course.title for course in catalogue.courses()}

    def offers(self, teacher: Teacher, shelf: str) -> Sequence[Offer]:
        return [*map(shipped_problem_offer, catalogue.course(shelf).problems), *map(question_offer, questions(shelf))]

    def problem(self, entry: Entry, problem_id: str) -> Source:
        return catalogue.source(problem_id)


SOURCES: dict[str, ItemSource] = {SHIPPED: Shipped()}
