"""An assignment's marks as students by steps, read in a fixed number of queries."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from flask_babel import lazy_gettext as _l
from markupsafe import Markup
from sqlalchemy import select

from app.assignments.keys import entries_of
from app.assignments.models import Assignment, Entry
from app.base.db import db
from app.papers.facts.models import Attempt, Mark, Part
from app.papers.facts.queries import papers_of
from app.papers.facts.words import Basis
from app.papers.kinds import kind_of
from app.papers.marks.standing import Standing, standings
from problems.text import Lang

# Each look of a cell: its sign, its tone and its words.
_SIGNS = {
    "correct": ("✓", "good", _l("Correct")),
    "follow_through": ("→", "info", _l("Right after an earlier slip")),
    "partly": ("½", "warn", _l("Partly right")),
    "wrong": ("✗", "bad", _l("Wrong")),
    "pending": ("?", "warn", _l("Awaits the teacher")),
    "blank": ("–", "", _l("No answer")),
}


def signs() -> dict[str, tuple[str, str, str]]:
    """Translated once, for a table of thousands of cells."""
    return {look: (sign, tone, str(words)) for look, (sign, tone, words) in _SIGNS.items()}


class Cell(NamedTuple):
    verdict: str
    credit: float
    basis: str

    @property
    def is_overridden(self) -> bool:
        return self.basis == Basis.OVERRIDE

    @property
    def look(self) -> str:
        """The few cases that a table tells apart."""
        if self.verdict in ("blank", "pending", "follow_through") and self.basis == Basis.GRADER:
            return self.verdict
        return "correct" if self.credit == 1 else "partly" if self.credit else "wrong"


class PartRow(NamedTuple):
    position: int
    entry: Entry
    score: float
    steps: dict[str, Cell]


class Row(NamedTuple):
    standing: Standing
    # Those of the paper that counts, in order; none if no paper is marked.
    parts: list[PartRow]


class ProblemTable(NamedTuple):
    entry: Entry
    columns: dict[str, tuple[Markup, Markup]]
    rows: list[tuple[Attempt, PartRow]]


@dataclass(frozen=True, slots=True)
class MarksTable:
    rows: list[Row]
    problems: list[ProblemTable]
    # What each place on a paper is worth.
    points: list[float]

    @property
    def scores(self) -> list[float]:
        return [row.standing.counted.score or 0.0 for row in self.rows if row.standing.counted]


def marks_table(assignment: Assignment, lang: Lang) -> MarksTable:
    entries = {entry.id: entry for entry in entries_of(assignment)}
    students = standings(papers_of(assignment), for_teacher=True)
    parts = _parts(assignment, entries, {row.counted.id: row.counted for row in students if row.counted})
    rows = [Row(row, parts[row.counted.id] if row.counted else []) for row in students]
    by_entry: dict[Entry, list[tuple[Attempt, PartRow]]] = defaultdict(list)
    for row in rows:
        for part in row.parts:
            by_entry[part.entry].append((row.standing.counted or row.standing.latest, part))
    problems = [
        ProblemTable(entry, columns, by_entry[entry])
        for entry in entries.values()
        if entry in by_entry and (columns := _asked_columns(entry, lang))
    ]
    return MarksTable(rows, problems, [item.points for item in assignment.items for _ in range(item.count)])


def _asked_columns(entry: Entry, lang: Lang) -> dict[str, tuple[Markup, Markup]]:
    columns = kind_of(entry).columns(entry, lang)
    return {name: column for name, column in columns.items() if name.partition(".")[0] in (entry.asked or columns)}


def _parts(assignment: Assignment, entries: dict[int, Entry], papers: dict[int, Attempt]) -> dict[int, list[PartRow]]:
    """Plain rows, since a large group has tens of thousands of marks."""
    marks = db.session.execute(
        select(Part.attempt_id, Part.position, Part.entry_id, Part.score)
        .add_columns(Mark.step, Mark.verdict, Mark.earned, Mark.basis)
        .join(Part.attempt)
        .outerjoin(Part.marks)
        .where(Attempt.assignment_id == assignment.id, Attempt.score.is_not(None))
        .order_by(Part.attempt_id, Part.position, Mark.position)
    )
    parts: dict[int, list[PartRow]] = defaultdict(list)
    for mark in marks:
        if paper := papers.get(mark.attempt_id):
            if len(parts[paper.id]) < mark.position:
                parts[paper.id].append(PartRow(mark.position, entries[mark.entry_id], mark.score, {}))
            if mark.step is not None:
                # A dropped question gives full points, and waits for nobody.
                is_moot = entries[mark.entry_id].dropped and entries[mark.entry_id].kind == "question"
                cell = Cell("correct", 1.0, mark.basis) if is_moot else Cell(mark.verdict, mark.earned, mark.basis)
                parts[paper.id][-1].steps[mark.step] = cell
    return parts
