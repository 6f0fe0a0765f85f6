"""The nodes that read tables."""

import math
from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from problems.errors import FormatError, SolveError
from problems.formulas import sorts
from problems.formulas.nodes import Compute, Node, Values, equal
from problems.formulas.sorts import TRUTH, Sort
from problems.tables import Column, Table


def scanned_row(table: Table) -> str:
    """Where a search keeps the id of the row that it is looking at; no author's name can clash with it."""
    return f"@{table.name}"


def _outside(table: Table) -> SolveError:
    en, ru = (table.title[lang] or table.name for lang in ("en", "ru"))
    return SolveError(
        f"the table “{en}” has no entry for these values", f"в таблице «{ru}» нет данных для этих значений"
    )


@dataclass(frozen=True, slots=True)
class Cell(Node):
    """`material.limit`: a cell of the row whose id the name `row` holds."""

    table: Table
    row: str
    column: str

    def sort(self) -> Sort:
        column = self.table.column(self.column)
        return Sort(options=frozenset(column.options)) if column.options else Sort(column.unit.dimension)

    def compile(self) -> Compute:
        table, row, cells = self.table, self.row, self.table.columns[self.column].cells

        def cell(values: Values) -> Any:
            try:
                return cells[values[row]]
            except KeyError:
                raise _outside(table) from None

        return cell

    def inputs(self) -> frozenset[str]:
        return frozenset([self.row])


@dataclass(frozen=True, slots=True)
class Interpolate(Node):
    """Column `y` where column `x` equals the argument, between the rows that have both."""

    table: Table
    y: str
    x: str
    argument: Node

    def sort(self) -> Sort:
        x, y = self.table.column(self.x), self.table.column(self.y)
        sorts.require(self.argument.sort(), Sort(x.unit.dimension))
        points = [] if x.options or y.options else self.points()
        if len(points) < 2 or any(a[0] == b[0] for a, b in pairwise(points)):
            raise FormatError(
                f"to interpolate, “{self.x}” needs at least two numbers, all different",
                f"для интерполяции в столбце «{self.x}» нужны хотя бы два числа, и все разные",
            )
        if any(column.logarithmic and min(column.cells.values()) <= 0 for column in (x, y)):
            raise FormatError("a log column must be above zero", "логарифмический столбец должен быть больше нуля")
        return Sort(y.unit.dimension)

    def points(self) -> list[tuple[float, float]]:
        xs, ys = self.table.columns[self.x].cells, self.table.columns[self.y].cells
        return sorted((xs[row], ys[row]) for row in xs if row in ys)

    def neighbours(self, value: float) -> list[tuple[float, float]]:
        """The two rows that the value is read between."""
        points = self.points()
        upper = bisect_left(points, (value, -math.inf), 1, len(points) - 1)
        return points[upper - 1 : upper + 1]

    def compile(self) -> Compute:
        table, argument = self.table, self.argument.compile()
        x_column, y_column = table.columns[self.x], table.columns[self.y]
        xs = [_scaled(x_column, x) for x, _ in self.points()]
        ys = [_scaled(y_column, y) for _, y in self.points()]

        def interpolate(values: Values) -> float:
            x = _scaled(x_column, argument(values))
            if table.beyond != "extend" and not xs[0] <= x <= xs[-1]:
                end = xs[0] if x < xs[0] else xs[-1]
                if table.beyond == "refuse" and not equal(x, end):
                    raise _outside(table)
                x = end
            i = bisect_left(xs, x, 1, len(xs) - 1)
            y = ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])
            return math.exp(y) if y_column.logarithmic else y

        return interpolate


def _scaled(column: Column, value: float) -> float:
    return math.log(value) if column.logarithmic else value


@dataclass(frozen=True, slots=True)
class Search(Node):
    """The first row that meets `where`, or the one with the least `least`: its cell, or with no column its id."""

    table: Table
    column: str | None
    where: Node | None = None
    least: Node | None = None
    otherwise: Node | None = None

    def sort(self) -> Sort:
        if self.where:
            sorts.require(self.where.sort(), TRUTH)
        if self.least:
            sorts.dimension_of(self.least.sort())
        found = Cell(self.table, "", self.column).sort() if self.column else Sort(options=frozenset(self.table.rows))
        return sorts.common(found, self.otherwise.sort()) if self.otherwise else found

    def inputs(self) -> frozenset[str]:
        return Node.inputs(self) - {scanned_row(self.table)}

    def work(self) -> int:
        return len(self.table.rows) * Node.work(self)

    def compile_rows(self) -> Compute:
        """A function giving the ids of all the rows that the rule allows: several where `least` ties."""
        key = scanned_row(self.table)
        where = self.where.compile() if self.where else lambda _: True
        least = self.least.compile() if self.least else None
        # A row with an empty cell where the rule looks is passed over.
        read = {node.column for node in self.walk() if isinstance(node, Cell) and node.row == key} | {self.column}
        columns = [self.table.columns[name].cells for name in read if name]
        rows = [row for row in self.table.rows if all(row in cells for cells in columns)]

        def best_rows(values: Values) -> list[str]:
            scope, scores = dict(values), {}
            for scope[key] in rows:
                if where(scope):
                    if least is None:
                        return [scope[key]]
                    scores[scope[key]] = least(scope)
            best = min(scores.values(), default=None)
            return [row for row, score in scores.items() if equal(score, best)]

        return best_rows

    def compile(self) -> Compute:
        table, best_rows = self.table, self.compile_rows()
        cells = table.columns[self.column].cells if self.column else {row: row for row in table.rows}
        otherwise = self.otherwise.compile() if self.otherwise else None

        def search(values: Values) -> Any:
            if rows := best_rows(values):
                return cells[rows[0]]
            if otherwise is None:
                raise _outside(table)
            return otherwise(values)

        return search


@dataclass(frozen=True, slots=True)
class SizeSearch(Search):
    """A standard size for the value `needed`: the next one up, or the nearest."""

    needed: Node | None = None
    nearest: bool = False
