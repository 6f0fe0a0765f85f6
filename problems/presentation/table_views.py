"""A reference table as a student sees it."""

from dataclasses import dataclass

from markupsafe import Markup

from problems.numbers import format_number
from problems.presentation.latex import Printer
from problems.presentation.markup import rich_text
from problems.presentation.mathml import to_mathml
from problems.presentation.wording import ALL_DIGITS, Wording, goes_by_label
from problems.tables import Column, Table


@dataclass(frozen=True, slots=True)
class TableView:
    """`caveat` says how to read the table, and whether its data is a stand-in."""

    title: str
    caveat: Markup
    header: list[Markup]
    rows: list[list[str]]


def table_view(table: Table, words: Wording) -> TableView:
    lang = words.lang
    columns = [column for column in table.columns.values() if not column.hidden]
    named = any(table.rows.values())
    header = [Markup(words.say("Name", "Наименование"))] * named + [_heading(column, words) for column in columns]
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
