"""Reference tables and catalogues."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from problems import limits
from problems.errors import FormatError, at
from problems.fields import Fields, check_name, check_option_id, expect, read_text, too_many, unknown
from problems.text import Text
from problems.units import Unit

EMPTY_CELL = "-"


@dataclass(frozen=True, slots=True)
class Column:
    """`cells` maps a row's id to an SI value or an option id; an empty cell is left out."""

    name: str
    label: Text
    symbol: Text
    unit: Unit
    options: Mapping[str, Text]
    logarithmic: bool
    hidden: bool
    cells: Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class MisprintedCell:
    row: str
    column: str
    printed: float
    note: Text


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    """Rows without ids of their own are numbered from "1" and have no labels."""

    name: str
    title: Text
    note: Text
    caveat: Text
    beyond: str
    rows: Mapping[str, Text]
    columns: Mapping[str, Column]
    misprints: tuple[MisprintedCell, ...]

    def column(self, name: str) -> Column:
        if name not in self.columns:
            raise unknown(name, self.columns, "column", "столбца")
        return self.columns[name]

    def as_printed(self, misprint: MisprintedCell) -> "Table":
        """The table as a student finds it in the manual."""
        column = self.columns[misprint.column]
        printed = replace(column, cells={**column.cells, misprint.row: misprint.printed})
        return replace(self, columns={**self.columns, column.name: printed})


def read_table(name: str, document: Any) -> Table:
    with Fields(document) as fields:
        heads, lines = fields.need("columns", list), fields.need("rows", list)
        if len(heads) > limits.TABLE_COLUMNS:
            raise too_many(limits.TABLE_COLUMNS, "columns", "столбцов")
        with at("rows"):
            labels, cells = _read_rows(lines, len(heads))
        with at("columns"):
            columns = [
                _read_column(head, {row: line[i] for row, line in cells.items()}) for i, head in enumerate(heads)
            ]
        table = Table(
            name=check_name(name),
            title=fields.text("title"),
            note=fields.text("note"),
            caveat=fields.text("caveat"),
            beyond=fields.one_of("beyond", ("refuse", "clamp", "extend"), "refuse"),
            rows=labels,
            columns={column.name: column for column in columns},
            misprints=(),
        )
        with at("misprint"):
            return replace(table, misprints=tuple(_read_misprint(entry, table) for entry in fields.items("misprint")))


def _read_rows(lines: list[Any], width: int) -> tuple[dict[str, Text], dict[str, list[Any]]]:
    if not 0 < len(lines) <= limits.TABLE_ROWS:
        raise FormatError(f"needs 1 to {limits.TABLE_ROWS} rows", f"нужно от 1 до {limits.TABLE_ROWS} строк")
    named = len(expect(lines[0], list)) == width + 2
    length = width + 2 * named
    labels, cells = {}, {}
    for number, line in enumerate(lines, 1):
        with at(str(number)):
            if len(expect(line, list)) != length:
                raise FormatError(f"has {len(line)} cells, not {length}", f"ячеек {len(line)}, а нужно {length}")
            row = check_option_id(line[0]) if named else str(number)
            if row in labels:
                raise FormatError(f"the id “{row}” is used twice", f"идентификатор «{row}» повторяется")
            labels[row] = read_text(line[1]) if named else Text()
            cells[row] = line[length - width :]
    return labels, cells


def _read_column(head: Any, written: dict[str, Any]) -> Column:
    with Fields(head) as fields:
        name = check_name(fields.need("name", str))
        with at(name):
            unit, options = fields.unit(), fields.options()
            return Column(
                name=name,
                label=fields.text("label"),
                symbol=fields.text("symbol"),
                unit=unit,
                options=options,
                logarithmic=fields.one_of("scale", ("linear", "log"), "linear") == "log",
                hidden=fields.get("hidden", bool, False),
                cells={
                    row: _read_cell(row, cell, unit, options) for row, cell in written.items() if cell != EMPTY_CELL
                },
            )


def _read_cell(row: str, cell: Any, unit: Unit, options: Mapping[str, Text]) -> float | str:
    with at(row):
        if not options:
            return unit.to_si(expect(cell, float))
        if expect(cell, str) not in options:
            raise unknown(cell, options, "option", "варианта")
        return str(cell)


def _read_misprint(entry: Any, table: Table) -> MisprintedCell:
    with Fields(entry) as fields:
        row, column = str(fields.raw("row")), table.column(fields.need("column", str))
        if row not in table.rows:
            raise unknown(row, table.rows, "row", "строки")
        printed = column.unit.to_si(fields.need("printed", float))
        return MisprintedCell(row, column.name, printed, fields.text("note", required=True))
