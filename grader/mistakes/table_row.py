"""A value read from the wrong row of a table."""

from collections.abc import Iterator
from dataclasses import dataclass

from grader.mistakes.slip import Site, Slip, quoted, with_changed
from grader.trees import edits
from problems.formulas.lookups import Cell, Interpolate, Search
from problems.formulas.nodes import Compute, Node
from problems.tables import Table
from problems.text import Text

_SLIP = Slip(
    "table-row",
    Text("the wrong row of the table {what} was read", "значение взято не из той строки таблицы {what}"),
    Text("Find the row for your own data again.", "Найдите ещё раз строку для своих данных."),
)

_MOST_ROWS_AWAY = 15


@dataclass(frozen=True, slots=True)
class _Neighbour(Node):
    """The cell of a row beside the one that a search finds, or of a row that should be interpolated from."""

    read: Search | Interpolate
    shift: int

    def compile(self) -> Compute:
        read, shift = self.read, self.shift
        if isinstance(read, Interpolate):
            argument = read.argument.compile()
            return lambda values: read.neighbours(argument(values))[shift > 0][1]
        best_rows, cells = read.compile_rows(), read.table.column(read.column or "").cells
        return lambda values: cells[_shifted(read.table, best_rows(values)[0], shift)]


def slips(site: Site) -> Iterator[Slip]:
    formula = site.step.formula
    for tree, read in edits(formula.node, _neighbours):
        assert isinstance(read, Search | Interpolate)
        yield _SLIP.made(tree.compile(), _title(read.table))
    rows = {node.row: node.table for node in site.nodes if isinstance(node, Cell) and node.row in formula.inputs}
    for distance in range(1, _MOST_ROWS_AWAY + 1):
        for name, table in rows.items():
            for shift in (distance, -distance) if distance < len(table.rows) else ():
                yield _SLIP.made(with_changed(formula.compute, name, _other_row(table, name, shift)), _title(table))


def _neighbours(node: Node) -> Iterator[Node]:
    if isinstance(node, Interpolate) or (isinstance(node, Search) and node.column):
        yield from (_Neighbour(node, shift) for shift in (-1, 1))


def _other_row(table: Table, name: str, shift: int) -> Compute:
    return lambda values: _shifted(table, values[name], shift)


def _shifted(table: Table, row: str, shift: int) -> str:
    rows = list(table.rows)
    return dict(enumerate(rows))[rows.index(row) + shift]


def _title(table: Table) -> Text:
    return quoted(table.title, table.name)
