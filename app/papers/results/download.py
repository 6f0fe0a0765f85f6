"""An assignment's marks as a workbook, which opens alike in every language's Excel."""

from flask_babel import gettext as _

from app.assignments.labels import STATES
from app.base.web import spreadsheets
from app.base.web.spreadsheets import Cell, Sheet
from app.papers.kinds import kind_of
from app.papers.results.table import MarksTable, Row, signs
from problems.numbers import per_cent, round_half_up
from problems.text import Lang


def as_points(worth: float) -> float:
    """Three decimals, so that an eighth of a point is shown as it is."""
    return round_half_up(worth, 3)


def workbook(table: MarksTable, lang: Lang) -> bytes:
    return spreadsheets.workbook({_("Marks"): _totals(table), _("Steps"): _steps(table, lang)})


def _totals(table: MarksTable) -> Sheet:
    header: list[Cell] = [_("Student"), _("Student number"), _("State"), _("Score, per cent"), _("Points")]
    header += [f"№ {place}" for place in range(1, len(table.points) + 1)]
    return [header, *(_total(row, table.points) for row in table.rows)]


def _total(row: Row, points: list[float]) -> list[Cell]:
    student, score = row.standing.latest.student, row.standing.score
    state = str(STATES[row.standing.state][0])
    if row.standing.is_provisional:
        state += "; " + _("the score may change")
    cells: list[Cell] = [student.name, student.number, state]
    if score is not None:
        cells += [per_cent(score), as_points(sum(points) * score)]
    return cells + [as_points(worth * part.score) for worth, part in zip(points, row.parts, strict=False)]


def _steps(table: MarksTable, lang: Lang) -> Sheet:
    rows: list[list[Cell]] = [[_("Student"), _("Problem or question"), _("Step"), _("Verdict"), _("Credit")]]
    verdicts = {look: words for look, (_sign, _tone, words) in signs().items()}
    labels = {
        entry: kind_of(entry).labels(entry, lang) for entry in {part.entry for row in table.rows for part in row.parts}
    }
    for row in table.rows:
        for part in row.parts:
            name, title = row.standing.latest.student.name, part.entry.title[lang]
            rows += [
                [name, title, labels[part.entry].get(step), verdicts[cell.look], as_points(cell.credit)]
                for step, cell in part.steps.items()
            ]
    return rows
