"""A problem as ready variants in Moodle XML: each a cloze question with a field for each step."""

import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any
from xml.etree.ElementTree import Element

from markupsafe import Markup

from problems.errors import InputError
from problems.formulas.nodes import Values
from problems.model import Problem, Step
from problems.numbers import last_place
from problems.precision import KELVINS, RELATIVE
from problems.presentation.statement import Field, Statement, statement_for_values
from problems.presentation.wording import Wording
from problems.solver import solve
from problems.text import Lang, Text
from problems.units import Kind
from problems.values import read_givens
from problems.values.arrays import Listed
from problems.values.complex_numbers import Complex
from problems.values.matrices import Matrix
from problems.values.measurements import Measured
from problems.values.sets import Roots
from problems.values.vectors import Vector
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
_LEFT_OUT = Text(
    "the step “{label}” is left out: fields for numbers cannot check its answer",
    "шаг «{label}» не перенесён: его ответ нельзя проверить числовыми полями",
)
_BY_PARTS = Text(
    "an answer of several numbers has a field for each, and each is marked alone",
    "в ответе из нескольких чисел у каждого своё поле, и каждое проверяется отдельно",
)
_NO_FORMULA = Text("a step's formula is not asked for, only its number", "формула шага не спрашивается, только число")
_NO_DIGITS = Text("digits and rounding are not checked", "значащие цифры и округление не проверяются")
_BY_SIGN = Text("a direction is given by the sign, not in words", "направление задаётся знаком, а не словами")
_IN_ORDER = Text("From the least to the greatest.", "По возрастанию.")
_POSITIVE = Text("Positive: {sense}.", "Со знаком плюс: {sense}.")
_NO_UNITS = Text("Enter each number without its unit.", "Вводите числа без единиц измерения.")
# Stepmark accepts a right rounding to three digits however tight the tolerance is, and Moodle does not.
_LEAST_SHARE = 0.005
# In a list, the tolerance of a zero is that of a number so many times the largest.
_ZERO_SHARE = 0.1


def export_problem(
    problem: Problem, givens: Sequence[Mapping[str, str]], lang: Lang, asked: Collection[str] | None = None
) -> Exported:
    """The variants share a category, so that a Moodle quiz can draw one at random for each student."""
    wanted = [problem.steps[name] for name in problem.results if asked is None or name in asked]
    kept = list(filter(_fits, wanted))
    if not kept:
        raise InputError(
            "No step of this problem has an answer that Moodle's fields for numbers can check.",
            "Ни один шаг этой задачи нельзя проверить числовыми полями Moodle.",
        )
    category, asked = [problem.title[lang]], [step.name for step in kept]
    questions = [(category, _variant(problem, given, lang, asked, place)) for place, given in enumerate(givens, 1)]
    lost = [*_ALWAYS_LOST, *([_CHOICES_FIXED] if problem.choices else [])]
    lost += [_ONE_WAY] if any(step.also or step.accept for step in problem.steps.values()) else []
    lost += [_LEFT_OUT.format(label=step.label or step.name) for step in wanted if step not in kept]
    lost += dict.fromkeys(loss for step in kept for loss in _lost_of(step))
    losses = tuple(Loss(problem.id, what) for what in lost)
    return Exported(writer.quiz_bytes(questions), writer.EXTENSION, writer.MEDIA_TYPE, len(questions), losses)


def _lost_of(step: Step) -> list[Text]:
    applies = {
        _BY_PARTS: step.value_kind.is_compound,
        _NO_FORMULA: step.ask_formula,
        _NO_DIGITS: step.significant_digits or isinstance(step.value_kind, Measured),
        _BY_SIGN: step.direction,
    }
    return [loss for loss, is_lost in applies.items() if is_lost]


def _variant(
    problem: Problem, given: Mapping[str, str], lang: Lang, asked: Collection[str] | None, place: int
) -> Element:
    inputs = read_givens(problem, given)
    values, shown = solve(problem, inputs), statement_for_values(problem, inputs, lang, asked)
    words = Wording(problem, lang)
    chosen = [
        (f.label, f.symbol, words.value(problem.givens[f.name], inputs[f.name])) for f in shown.fields if f.is_choice
    ]
    fields = {one.name: one for one in shown.fields}
    steps = [problem.steps[name] for name in problem.results if name in fields and values[name] is not None]
    lines = [
        _line(step, fields[step.name], values[step.name], weight, lang)
        for step, weight in zip(steps, _weights(steps, values), strict=True)
    ]
    question = Element("question", type="cloze")
    writer.add_text(question, "name", f"{shown.title} — {place}")
    holder = writer.add_text(question, "questiontext", "", format="html")
    figure = writer.add_file(holder, "figure.svg", shown.figure.encode()) if shown.figure else ""
    parts = [_task(shown, chosen, figure), _guarded(Markup("<p>{}</p>").format(_NO_UNITS[lang]))]
    holder[0].text = "\n".join(parts + lines)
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


def _fits(step: Step) -> bool:
    """Whether its right answers are fixed numbers in a fixed order, which fields can hold."""
    kind = step.value_kind
    if isinstance(kind, Listed):
        return not kind.is_complex and not (isinstance(kind, Vector) and kind.up_to)
    return not kind.is_compound or isinstance(kind, Complex | Measured)


def _line(step: Step, shown: Field, value: Any, weight: int, lang: Lang) -> str:
    if isinstance(value, str):
        options = [(float(name == value), to_plain(text), "") for name, text in shown.options]
        answer = field("MULTICHOICE", options, weight)
    else:
        answer = _numbers(step, value, weight)
    remarks = [shown.hint, _IN_ORDER[lang] if isinstance(step.value_kind, Roots) else ""]
    remarks += [_POSITIVE.format(sense=step.direction.positive.label)[lang]] if step.direction else []
    hint = Markup().join(Markup("<br><small>{}</small>").format(remark) for remark in remarks if remark)
    before, after = (
        Markup("<p>{} {}: ").format(shown.label, shown.symbol),
        Markup(" {}{}</p>").format(shown.unit_label, hint),
    )
    return _guarded(before) + answer + _guarded(after)


def _numbers(step: Step, value: Any, weight: int) -> str:
    """A field for each real number of the value. They share the step's weight."""
    kind, unit = step.value_kind, step.unit
    numbers = [float(f"{unit.from_si(part):.8g}") for part in kind.parts(value)]
    if isinstance(kind, Measured):
        # Both may be rounded at the uncertainty's first digit, and that is a difference on any scale.
        numbers[1] = float(f"{value.error / unit.factor:.8g}")
        margins = [10.0 ** last_place(numbers[1], 1) / 2] * 2
    elif isinstance(kind, Complex):
        margins = [_tolerance(step, math.hypot(*numbers))] * 2
    else:
        margins = [_tolerance(step, number or max(map(abs, numbers)) * _ZERO_SHARE) for number in numbers]
    fields = [
        field("NUMERICAL", [(1, f"{decimal(number)}:{margin:.4g}", "")], weight // len(numbers))
        for number, margin in zip(numbers, margins, strict=True)
    ]
    if isinstance(kind, Matrix):
        rows = (fields[start : start + kind.columns] for start in range(0, len(fields), kind.columns))
        return "".join(f"<br>{' '.join(row)}" for row in rows)
    between = " ± " if isinstance(kind, Measured) else " + j " if isinstance(kind, Complex) else "; "
    return f"({between.join(fields)})" if kind.is_compound else fields[0]


def _weights(steps: Sequence[Step], values: Values) -> list[int]:
    """Whole numbers in the steps' proportion, each of which divides among its step's fields."""
    counts = [len(step.value_kind.parts(values[step.name])) or 1 for step in steps]
    shares = [Fraction(max(step.weight, 0.01)).limit_denominator(100) for step in steps]
    scale = math.lcm(*((share / count).denominator for share, count in zip(shares, counts, strict=True)))
    return [int(share * scale) for share in shares]


def _tolerance(step: Step, number: float) -> float:
    """In the step's unit. An iterated value may be off by as much as the student is told to stop at."""
    absolute = max(step.absolute_tolerance or 0, step.assumption.within if step.assumption else 0) / step.unit.factor
    if step.unit.kind is Kind.TEMPERATURE:
        return absolute if step.absolute_tolerance else max(absolute, KELVINS / step.unit.factor)
    return 0.0 if step.is_exact else max(abs(number) * max(step.tolerance or RELATIVE, _LEAST_SHARE), absolute)


def _guarded(html: Markup) -> str:
    """An author's `{1:…` must not become a field."""
    return re.sub(r"\{(?=\d*:)", "&#123;", str(html))
