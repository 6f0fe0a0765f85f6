"""A problem as ready variants in Moodle XML: each a cloze question with a field for each step."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from xml.etree.ElementTree import Element

from markupsafe import Markup

from problems.model import Problem, Step
from problems.precision import KELVINS, RELATIVE
from problems.presentation.statement import Field, Statement, statement_for_values
from problems.presentation.wording import Wording
from problems.solver import solve
from problems.text import Lang, Text
from problems.units import Kind
from problems.values import read_givens
from question_bank.formats.markup.to_html import to_plain
from question_bank.formats.moodle import writer
from question_bank.formats.moodle.cloze_writer import field
from question_bank.formats.outgoing import Exported, Loss, decimal

_ALWAYS_LOST = (
    Text(
        "each step is marked alone: no follow-through, named mistakes or worked solution",
        "каждый шаг проверяется отдельно: без учёта прежней ошибки, разбора ошибок и решения",
    ),
    Text("an answer is a bare number in the unit shown", "ответ вводится числом без единицы, в указанных единицах"),
)
_CHOICES_FIXED = Text("what the student would choose is given", "величины, которые выбирает студент, заданы")
_ONE_WAY = Text("only the main way to a step's value is accepted", "принимается только основной способ расчёта шага")
_NO_UNITS = Text("Enter each number without its unit.", "Вводите числа без единиц измерения.")
# Stepmark accepts a right rounding to three digits however tight the tolerance is, and Moodle does not.
_LEAST_SHARE = 0.005


def export_problem(
    problem: Problem, givens: Sequence[Mapping[str, str]], lang: Lang, asked: Collection[str] | None = None
) -> Exported:
    """The variants share a category, so that a Moodle quiz can draw one at random for each student."""
    category = [problem.title[lang]]
    questions = [(category, _variant(problem, given, lang, asked, place)) for place, given in enumerate(givens, 1)]
    lost = [*_ALWAYS_LOST, *([_CHOICES_FIXED] if problem.choices else [])]
    lost += [_ONE_WAY] if any(step.also or step.accept for step in problem.steps.values()) else []
    losses = tuple(Loss(problem.id, what) for what in lost)
    return Exported(writer.quiz_bytes(questions), writer.EXTENSION, writer.MEDIA_TYPE, len(questions), losses)


def _variant(
    problem: Problem, given: Mapping[str, str], lang: Lang, asked: Collection[str] | None, place: int
) -> Element:
    inputs = read_givens(problem, given)
    values, shown = solve(problem, inputs), statement_for_values(problem, inputs, lang, asked)
    words = Wording(problem, lang)
    chosen = [
        (f.label, f.symbol, words.value(problem.givens[f.name], inputs[f.name])) for f in shown.fields if f.is_choice
    ]
    steps = [one for one in shown.fields if not one.is_choice and values[one.name] is not None]
    question = Element("question", type="cloze")
    writer.add_text(question, "name", f"{shown.title} — {place}")
    holder = writer.add_text(question, "questiontext", "", format="html")
    figure = writer.add_file(holder, "figure.svg", shown.figure.encode()) if shown.figure else ""
    parts = [_task(shown, chosen, figure), _guarded(Markup("<p>{}</p>").format(_NO_UNITS[lang]))]
    holder[0].text = "\n".join(parts + [_line(problem.steps[one.name], one, values[one.name]) for one in steps])
    writer.add_text(question, "generalfeedback", "", format="html")
    return question


def _task(shown: Statement, chosen: Iterable[Sequence[str]], figure: str) -> str:
    parts = [Markup("<div>{}</div>").format(shown.body)]
    parts += [Markup('<p><img src="{}" alt="{}" width="600"></p>').format(figure, shown.figure_alt)] if figure else []
    parts.append(_table("", (), [*((row.label, row.symbol, row.value) for row in shown.givens), *chosen]))
    parts += [Markup("<div>{}</div>").format(note) for note in shown.notes]
    parts += [Markup("<p><b>{}</b><br>{}</p>").format(label, lines) for label, lines in shown.given_method]
    for table in shown.tables:
        parts += [_table(table.title, table.header, table.rows), Markup("<p>{}</p>").format(table.caveat or "")]
    return _guarded(Markup("\n").join(parts))


def _table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> Markup:
    def row(cells: Sequence[str], cell: str) -> Markup:
        return Markup("<tr>{}</tr>").format(Markup().join(Markup(cell).format(text) for text in cells))

    lines = ([row(header, "<th>{}</th>")] if header else []) + [row(cells, "<td>{}</td>") for cells in rows]
    caption = Markup("<caption>{}</caption>").format(title) if title else ""
    return Markup('<table class="table table-sm">{}{}</table>').format(caption, Markup().join(lines))


def _line(step: Step, shown: Field, value: float | str) -> str:
    if isinstance(value, str):
        answer = field("MULTICHOICE", [(float(name == value), to_plain(text), "") for name, text in shown.options])
    else:
        number = float(f"{step.unit.from_si(value):.8g}")
        answer = field("NUMERICAL", [(1, f"{decimal(number)}:{_tolerance(step, number):.4g}", "")])
    hint = Markup("<br><small>{}</small>").format(shown.hint) if shown.hint else ""
    before, after = (
        Markup("<p>{} {}: ").format(shown.label, shown.symbol),
        Markup(" {}{}</p>").format(shown.unit_label, hint),
    )
    return _guarded(before) + answer + _guarded(after)


def _tolerance(step: Step, number: float) -> float:
    """In the step's unit. An iterated value may be off by as much as the student is told to stop at."""
    absolute = max(step.absolute_tolerance or 0, step.assumption.within if step.assumption else 0) / step.unit.factor
    if step.unit.kind is Kind.TEMPERATURE:
        return absolute if step.absolute_tolerance else max(absolute, KELVINS / step.unit.factor)
    return 0.0 if step.is_exact else max(abs(number) * max(step.tolerance or RELATIVE, _LEAST_SHARE), absolute)


def _guarded(html: Markup) -> str:
    """An author's `{1:…` must not become a field."""
    return re.sub(r"\{(?=\d*:)", "&#123;", str(html))
