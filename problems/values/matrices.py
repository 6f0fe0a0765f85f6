"""A matrix: rows of numbers of one unit. numpy does the linear algebra, and is imported on first use."""

import math
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from problems import limits
from problems.errors import FormatError, InputError, SolveError, at
from problems.fields import Fields
from problems.formulas import sorts
from problems.formulas.operations import Operation
from problems.formulas.shapes import Shape, combined
from problems.formulas.sorts import Sort
from problems.numbers import round_to_digits
from problems.units import PLAIN, Unit
from problems.values.arrays import (
    Array,
    Listed,
    check_size,
    declares_complex,
    element_of,
    nth,
    numbers_alike,
    split_list,
)
from problems.values.kind import Pen, up_to_factor
from problems.values.sets import tidy_roots

if TYPE_CHECKING:
    from problems.model import Quantity

_BETWEEN_ROWS = re.compile(r"(?<=\])\s*,")
_DUST = 1e-12
_DIGITS = 13
# An eigenvalue may come rounded, as a student carries it.
_NEAR_EIGENVALUE = 0.01


@dataclass(frozen=True, slots=True)
class Matrix(Listed):
    name = "matrix"
    rows: int = 0
    columns: int = 0

    @classmethod
    def declared(cls, fields: Fields, unit: Unit) -> Self:
        size = fields.need("size", list)
        with at("size"):
            if len(size) != 2:
                raise FormatError("write [rows, columns]", "пишите так: [строк, столбцов]")
            rows, columns = map(check_size, size)
        return cls(declares_complex(fields, unit), rows, columns)

    @property
    def shape(self) -> Shape:
        return Shape("matrix", (self.rows, self.columns), self.is_complex)

    def printed(self, text: str) -> list[list[str]]:
        text = text.strip()
        if not re.fullmatch(r"\[\s*\[.*\]\s*\]", text, re.DOTALL):
            raise InputError("write a list of rows: [[1, 2], [3, 4]]", "нужен список строк: [[1, 2], [3, 4]]")
        return [split_list(row) for row in _BETWEEN_ROWS.split(text[1:-1])]

    def show(self, value: Array, quantity: "Quantity", pen: Pen) -> str:
        rows = self.shown_numbers(value, quantity, pen).nested()
        return pen.either(f"[{pen.listed([f'[{pen.listed(row)}]' for row in rows])}]", matrix_latex(rows)) + pen.unit


def matrix_latex(rows: list[list[str]]) -> str:
    return r"\begin{pmatrix}" + r" \\ ".join(" & ".join(row) for row in rows) + r"\end{pmatrix}"


def _order(matrix: Sort) -> int:
    rows, columns = matrix.shape.size
    if rows != columns:
        raise sorts.fault("{a} is not square", "{a} не квадратная", a=matrix)
    return rows


def _inverse_sort(matrix: Sort) -> Sort:
    _order(matrix)
    return sorts.power(matrix.real, -1).shaped(matrix.shape)


def _adjugate_sort(matrix: Sort) -> Sort:
    return sorts.power(matrix.real, _order(matrix) - 1).shaped(matrix.shape)


def _solution_sort(matrix: Sort, constants: Sort) -> Sort:
    shape = combined("*", matrix.shape, constants.shape)
    if shape is None or constants.shape.form == "number":
        raise sorts.fault("{b} does not go with {a}", "не сочетаются {a} и {b}", a=matrix, b=constants)
    return sorts.product(_inverse_sort(matrix).real, constants.real).shaped(shape)


def _eigenvalues_sort(matrix: Sort) -> Sort:
    _order(matrix)
    return matrix.shaped(Shape("set", is_complex=matrix.shape.is_complex))


def _eigenvector_sort(matrix: Sort, value: Sort) -> Sort:
    sorts.require(value, matrix.shaped(value.shape.element))
    return Sort(PLAIN, shape=Shape("vector", (_order(matrix),), matrix.shape.is_complex or value.shape.is_complex))


def _diagonal_sort(*items: Sort) -> Sort:
    item = numbers_alike(items)
    return item.shaped(Shape("matrix", (len(items),) * 2, item.shape.is_complex))


def _transposed_sort(matrix: Sort) -> Sort:
    return matrix.shaped(Shape("matrix", matrix.shape.size[::-1], matrix.shape.is_complex))


def _numpy(function: str, *arrays: Array) -> Any:
    import numpy as np

    if not all(math.isfinite(abs(number)) for array in arrays for number in array.flat()):
        raise OverflowError
    with np.errstate(all="ignore"):
        return getattr(np.linalg, function)(*(np.array(array.nested()) for array in arrays))


def _determinant(matrix: Array) -> Any:
    """Whole numbers have a whole determinant, and a singular matrix has exactly zero."""
    found, most = _numpy("det", matrix).item(), math.prod(math.hypot(*map(abs, row)) for row in matrix)
    if abs(found) <= _DUST * most < math.inf:
        return 0.0
    return found if isinstance(found, complex) else round_to_digits(found, _DIGITS)


def _adjugate(matrix: Array) -> Array:
    """The transposed matrix of cofactors, which a singular matrix has too."""
    rows, places = matrix.nested(), range(len(matrix.items))

    def cofactor(row: int, column: int) -> Any:
        minor = [[rows[i][k] for k in places if k != column] for i in places if i != row]
        return (-1) ** (row + column) * (_determinant(Array.of(minor)) if minor else 1.0) + 0.0

    return Array.of([cofactor(row, column) for row in places] for column in places)


def _regular(matrix: Array) -> Array:
    if not _determinant(matrix):
        raise SolveError("the matrix is singular", "матрица вырождена")
    return matrix


def _eigenvector(matrix: Array, value: Any) -> Array:
    """Scaled so that its largest component is 1."""
    values, vectors = _numpy("eig", matrix)
    gaps = abs(values - value)
    if gaps.min() > _NEAR_EIGENVALUE * abs(values).max():
        raise SolveError("this is no eigenvalue of the matrix", "это не собственное значение матрицы")
    vector = Array(up_to_factor(vectors[:, gaps.argmin()].tolist()))
    is_real = not any(isinstance(number, complex) for number in (value, *matrix.flat()))
    return vector.map(lambda number: number.real) if is_real else vector


def _diagonal(*items: Any) -> Array:
    return Array.of([item if i == k else 0.0 for k in range(len(items))] for i, item in enumerate(items))


def _entry(matrix: Array, row: float, column: float) -> Any:
    return nth(nth(matrix.items, row).items, column)


def _solve(matrix: Array, constants: Array) -> Array:
    return Array.of(_numpy("solve", _regular(matrix), constants).tolist())


OPERATIONS = (
    Operation("[n]", "matrix", _entry, element_of, "{#(1)}_{#2,#3}", 3, 3),
    Operation("det", "matrix", _determinant, lambda a: sorts.power(a.real, _order(a)).shaped(a.shape.element)),
    Operation("adj", "matrix", _adjugate, _adjugate_sort),
    Operation("inv", "matrix", lambda a: Array.of(_numpy("inv", _regular(a)).tolist()), _inverse_sort, "{#(1)}^{-1}"),
    Operation("transpose", "matrix", lambda a: Array.of(zip(*a, strict=True)), _transposed_sort, r"{#(1)}^{\text{T}}"),
    Operation("solve", "matrix", _solve, _solution_sort, r"{#(1)}^{-1} \cdot #(2)", 2, 2),
    Operation("eigenvalues", "matrix", lambda a: tidy_roots(_numpy("eigvals", a).tolist()), _eigenvalues_sort),
    Operation("eigenvector", "matrix", _eigenvector, _eigenvector_sort, fewest=2, most=2),
    Operation("diag", "number", _diagonal, _diagonal_sort, most=limits.PARTS),
)
