"""A reference table as a student sees it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache

from markupsafe import Markup

from problems.formulas.lookups import Cell, Interpolate, Search, scanned_row
from problems.formulas.nodes import Compare, Logic, Name, Node, Values, equal
from problems.model import Problem
from problems.numbers import format_number
from problems.presentation.latex import Printer
from problems.presentation.markup import rich_text
from problems.presentation.mathml import to_mathml
from problems.presentation.wording import ALL_DIGITS, Wording, goes_by_label
from problems.tables import Column, Table

_LONG_TABLE = 20


@dataclass(frozen=True, slots=True)
class TableView:
    """`caveat` says how to read the table, and whether its data is a stand-in. The givens name `own_rows`."""

    title: str
    caveat: Markup
    header: list[Markup]
    rows: list[list[str]]
    own_rows: list[list[str]] = field(default_factory=list)


def table_view(table: Table, words: Wording, values: Values) -> TableView:
    whole, (naming, _) = _whole(table, words), _uses(table, words.problem)
    rows = dict(zip(table.rows, whole.rows, strict=True))
    own = dict.fromkeys(values[name] for name in naming)
    view = replace(whole, own_rows=[rows[row] for row in own if row in rows])
    if len(kept := rows_in_play(table, words.problem, values)) == len(rows):
        return view
    remark = words.say("Only the rows for your data are shown.", "Показаны только строки для ваших данных.")
    return replace(view, rows=[rows[row] for row in kept], caveat=Markup(" ").join([remark, whole.caveat]).strip())


def rows_in_play(table: Table, problem: Problem, values: Values) -> list[str]:
    """A long catalogue without the rows that a given rules out at a glance, such as motors of another speed."""
    _, matches = _uses(table, problem)
    kept = [
        row
        for row in table.rows
        if all(equal(table.columns[column].cells.get(row), values[given]) for column, given in matches)
    ]
    return kept or list(table.rows)


@lru_cache(maxsize=512)
def _uses(table: Table, problem: Problem) -> tuple[list[str], set[tuple[str, str]]]:
    """The givens that name a row, and the pairs of a column and a given that every search needs equal."""
    fixed = problem.givens.keys() - set(problem.choices)
    nodes = [node for step in problem.steps.values() for node in step.formula.node.walk()]
    uses = [node for node in nodes if isinstance(node, Cell | Interpolate | Search) and node.table is table]
    searches = [set(_matches(node.where, table, fixed)) for node in uses if isinstance(node, Search)]
    is_only_searched = not any(
        isinstance(node, Interpolate) or (isinstance(node, Cell) and node.row in problem.givens) for node in uses
    )
    naming = [node.row for node in uses if isinstance(node, Cell) and node.row in fixed]
    is_cut = searches and is_only_searched and len(table.rows) > _LONG_TABLE
    return naming, set.intersection(*searches) if is_cut else set()


def _matches(rule: Node | None, table: Table, fixed: set[str]) -> Iterator[tuple[str, str]]:
    match rule:
        case Logic(op="and"):
            for operand in rule.operands:
                yield from _matches(operand, table, fixed)
        case Compare("==", Cell() as cell, Name() as given) | Compare("==", Name() as given, Cell() as cell):
            if cell.row == scanned_row(table) and given.name in fixed:
                yield cell.column, given.name


@lru_cache(maxsize=512)
def _whole(table: Table, words: Wording) -> TableView:
    lang = words.lang
    columns = [column for column in table.columns.values() if not column.hidden]
    named = any(table.rows.values())
    header = [Markup(words.say("Name", "Название"))] * named + [_heading(column, words) for column in columns]
    rows = [
        [label[lang]] * named + [_cell(column, row, words) for column in columns] for row, label in table.rows.items()
    ]
    remarks = Markup(" ").join(rich_text(text, lang) for text in (table.note, table.caveat) if text)
    return TableView(table.title[lang] or table.name, remarks, header, rows)


def _heading(column: Column, words: Wording) -> Markup:
    symbol = Markup() if goes_by_label(column) else to_mathml(Printer(words).column_symbol(column))
    name = Markup(" ").join(part for part in (rich_text(column.label, words.lang), symbol) if part)
    return Markup(", ").join(part for part in (name, words.unit(column.unit)) if part)


def _cell(column: Column, row: str, words: Wording) -> str:
    if row not in column.cells:
        return "—"
    if column.options:
        return words.value(column, column.cells[row])
    return format_number(
        round(column.unit.from_si(column.cells[row]), 15 - 6 * bool(column.unit.offset)), words.lang, ALL_DIGITS
    )
