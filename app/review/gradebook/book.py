"""Students by assignments, with weighted totals, in a number of queries that does not grow with the group."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.base.db import db
from app.papers.facts.models import Attempt
from app.papers.marks.release import is_released
from app.papers.marks.scoring import weighted_mean
from app.people.identity.models import Group, Student
from app.review.gradebook.columns import Column, Piece, columns_of, pieces_of
from app.review.gradebook.models import Grading
from app.review.gradebook.scales import grade
from problems.numbers import per_cent


class Cell(NamedTuple):
    """`share` is what goes into the total; with None, the column is left out of it."""

    paper: Attempt | None = None
    share: float | None = None
    is_missed: bool = False
    is_provisional: bool = False

    @property
    def per_cent(self) -> float | None:
        return None if self.share is None else per_cent(self.share)


class Line(NamedTuple):
    student: Student
    cells: list[Cell]
    total: float | None
    grade: str | int | None


@dataclass(frozen=True, slots=True)
class Book:
    settings: Grading
    columns: Sequence[Column]
    weights: list[float]
    lines: list[Line]

    @property
    def is_provisional(self) -> bool:
        return any(cell.is_provisional for line in self.lines for cell in line.cells)


def settings_of(group: Group) -> Grading:
    default = Grading(group_id=group.id, scale="percent", thresholds=[], weights={}, missed_is_zero=True)
    return db.session.get(Grading, group.id) or default


def weight_of(column: Column, settings: Grading) -> float:
    return settings.weights.get(column.key, column.default_weight)


def group_book(group: Group) -> Book:
    students = group.active_students
    return _book(group, columns_of(group), students, pieces_of(group, [student.id for student in students]))


def own_book(student: Student) -> Book:
    """Of released work alone, so that the total gives no hidden mark away."""
    pieces = [piece for piece in pieces_of(student.group, [student.id]) if is_released(piece.paper.assignment)]
    columns = [column for column in columns_of(student.group) if any(piece.key == column.key for piece in pieces)]
    return _book(student.group, columns, [student], pieces)


def _book(group: Group, columns: Sequence[Column], students: Sequence[Student], pieces: Iterable[Piece]) -> Book:
    settings = settings_of(group)
    weights = [weight_of(column, settings) for column in columns]
    by_cell = defaultdict(list)
    for piece in pieces:
        by_cell[piece.paper.student_id, piece.key].append(piece)
    lines = []
    for student in students:
        cells = [_cell(by_cell[student.id, column.key], settings) for column in columns]
        share = weighted_mean(zip((cell.share for cell in cells), weights, strict=True))
        total = None if share is None else per_cent(share)
        lines.append(Line(student, cells, total, grade(settings.scale, settings.thresholds, total)))
    return Book(settings, columns, weights, lines)


def _cell(pieces: Sequence[Piece], settings: Grading) -> Cell:
    def share(piece: Piece) -> float | None:
        is_zero = piece.paper.score is None and piece.state == "missed" and settings.missed_is_zero
        return 0.0 if is_zero else piece.paper.score

    if not pieces:
        return Cell()
    marked = [piece.paper for piece in pieces if piece.paper.score is not None]
    return Cell(
        paper=marked[-1] if marked else pieces[0].paper,
        share=weighted_mean((share(piece), piece.points) for piece in pieces),
        is_missed=not marked and all(piece.state == "missed" for piece in pieces),
        is_provisional=any(paper.is_provisional for paper in marked),
    )
