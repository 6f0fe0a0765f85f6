"""An assignment's analysis, from the papers that count, in a fixed number of queries."""

import json
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple

from markupsafe import Markup
from sqlalchemy import Row, case, select

from app.assignments import contents
from app.assignments.models import Assignment, Entry
from app.base.db import db
from app.papers.facts.models import Attempt, Mark, Part
from app.papers.results.table import MarksTable, PartRow, marks_table
from app.review.insight import figures
from app.review.insight.figures import Doubt, Response
from grader.verdicts import Verdict
from problems.text import Lang, Text
from question_bank.kinds.written import Written
from question_bank.presentation import AnswerLine, describe_answers

TOP = 10
_SOUND = (Verdict.CORRECT, Verdict.FOLLOW_THROUGH)


@dataclass(slots=True)
class Tally:
    """An entry as a whole, or one step of it, which then has a `label`."""

    entry: Entry
    label: Markup | None = None
    responses: list[Response] = field(default_factory=list)

    @property
    def mean(self) -> float:
        return fmean(response.credit for response in self.responses)

    @property
    def discrimination(self) -> float | None:
        return figures.discrimination(self.responses)

    @property
    def blank(self) -> int:
        return sum(response.answer is None and not response.credit for response in self.responses)

    @property
    def failed(self) -> int:
        return sum(response.credit < 1 for response in self.responses) - self.blank


class Mistake(NamedTuple):
    name: str
    papers: int
    # What one of the students was told.
    example: Text


class DoubtedKey(NamedTuple):
    tally: Tally
    doubt: Doubt
    rival: tuple[Any, int] | None


class Report(NamedTuple):
    scores: list[float]
    items: list[Tally]
    steps: list[Tally]
    mistakes: list[Mistake]
    doubted: list[DoubtedKey]


def report(assignment: Assignment, lang: Lang) -> Report:
    table = marks_table(assignment, lang)
    marks = _marks(assignment, {row.standing.counted.id for row in table.rows if row.standing.counted})
    labels = {problem.entry: problem.columns for problem in table.problems}
    items: dict[Entry, Tally] = {}
    steps: dict[tuple[Entry, str], Tally] = {}
    parts = list(_parts(table))
    # Until a written question is all marked, its blank answers alone would stand for it.
    unread = {part.entry for _, part, _ in parts if any(cell.look == "pending" for cell in part.steps.values())}
    for attempt_id, part, rest in parts:
        entry, own = part.entry, marks[attempt_id, part.position]
        if entry.dropped or not own or entry in unread:
            continue
        answer = _answer(entry, own[0], lang) if entry.kind == "question" else None
        items.setdefault(entry, Tally(entry)).responses.append(Response(part.score, rest, answer))
        for mark in own:
            if column := labels.get(entry, {}).get(mark.step):
                tally = steps.setdefault((entry, mark.step), Tally(entry, Markup(" ").join(reversed(column))))
                tally.responses.append(_step_response(mark, part, rest, attempt_id))
    failing = sorted((tally for tally in steps.values() if tally.failed), key=lambda t: -t.failed / len(t.responses))
    doubted = [
        DoubtedKey(tally, doubt, figures.rival(tally.responses))
        for tally in (*items.values(), *steps.values())
        # Among dozens of steps, some would run backwards by chance.
        if (doubt := figures.doubt(tally.responses)) and (tally.label is None or doubt is Doubt.ALL_FAIL)
    ]
    hardest_first = sorted(items.values(), key=lambda tally: tally.mean)
    return Report(table.scores, hardest_first, failing[:TOP], _mistakes(marks), doubted)


def _marks(assignment: Assignment, papers: set[int]) -> dict[tuple[int, int], list[Row[Any]]]:
    """By paper and position. Only a question's variant is read."""
    rows = db.session.connection().execute(
        select(Part.attempt_id, Part.position, Part.own_digest, Mark.step, Mark.typed, Mark.mistake)
        .add_columns(
            case((Entry.kind == "question", Part.variant)).label("variant"), Mark.feedback_en, Mark.feedback_ru
        )
        .join(Part.attempt)
        .join(Part.entry)
        .join(Part.marks)
        .where(Attempt.assignment_id == assignment.id, Attempt.score.is_not(None), ~Mark.is_choice)
        .order_by(Part.id, Mark.position)
    )
    marks = defaultdict(list)
    for row in rows:
        if row.attempt_id in papers:
            marks[row.attempt_id, row.position].append(row)
    return marks


def _parts(table: MarksTable) -> Iterator[tuple[int, PartRow, float | None]]:
    """Each part, with its paper's id and the score on the rest of that paper."""
    for row in table.rows:
        if paper := row.standing.counted:
            worths = list(zip(table.points, row.parts, strict=False))
            points, won = sum(table.points), sum(worth * part.score for worth, part in worths)
            for worth, part in worths:
                yield paper.id, part, (won - worth * part.score) / (points - worth) if points > worth else None


def _answer(entry: Entry, mark: Row[Any], lang: Lang) -> Hashable | None:
    """In words, since each student has the options in another order."""
    question = contents.question(mark.own_digest or entry.digest)
    if not mark.typed or isinstance(question.body, Written):
        return None
    lines = describe_answers(question, mark.variant, json.loads(mark.typed), lang)
    plain = (AnswerLine(line.label, line.answer.replace(",", "."), True) if line.is_typed else line for line in lines)
    return tuple(sorted(plain, key=lambda line: (line.label, line.answer)))


def _step_response(mark: Row[Any], part: PartRow, rest: float | None, attempt_id: int) -> Response:
    """A step that follows from an earlier slip did not fail. Each paper has its own data, so its own answer too."""
    cell = part.steps[mark.step]
    credit = 1.0 if cell.verdict in _SOUND else cell.credit
    return Response(credit, rest, attempt_id if mark.typed else None)


def _mistakes(marks: dict[tuple[int, int], list[Row[Any]]]) -> list[Mistake]:
    named = [mark for own in marks.values() for mark in own if mark.mistake]
    papers = Counter(name for name, _ in dict.fromkeys((mark.mistake, mark.attempt_id) for mark in named))
    examples = {mark.mistake: Text(mark.feedback_en, mark.feedback_ru) for mark in named}
    return [Mistake(name, count, examples[name]) for name, count in papers.most_common(TOP)]
