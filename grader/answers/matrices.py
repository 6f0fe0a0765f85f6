"""A matrix: rows in their own brackets, rows parted by semicolons or new lines, or pasted LaTeX."""

import re
from collections.abc import Sequence

from grader.answers.entries import Entry
from grader.answers.judgement import CORRECT, WRONG, Judgement
from grader.answers.kind import AnswerKind, Field, Tolerance, is_right
from grader.answers.lists import (
    LONGEST_LIST,
    Enclosed,
    all_near,
    as_compound,
    enclosed,
    groups,
    list_entry,
    outside_brackets,
    plain_list,
    read_numbers,
    split_numbers,
)
from grader.answers.parts import Asked, Compound, guarded, split_name
from grader.verdicts import Verdict
from problems.model import Step
from problems.precision import RELATIVE
from problems.text import Text
from problems.typed.causes import UnreadableError
from problems.values.arrays import Array

_RAGGED = Text(
    "The rows are not of one length. Write a matrix as [[1; 2]; [3; 4]].",
    "Строки имеют разную длину. Записывайте матрицу так: [[1; 2]; [3; 4]].",
)
_TRANSPOSED = Text("Write the matrix out, with no sign of transposing.", "Запишите матрицу без знака транспонирования.")
_SHAPE = Text("The matrix must be {rows}×{columns}.", "Размер матрицы должен быть {rows}×{columns}.")
_BETWEEN_ROWS = re.compile(r"[;|]")


def read_matrix(typed: str, asked: Asked, shape: tuple[int, int]) -> Compound:
    """Never raises."""

    def read() -> Compound:
        text = split_name(plain_list(typed))[1]
        if re.search(r"[)\]](?:\^ ?\{?[TТ]|')", text):
            raise UnreadableError(_TRANSPOSED)
        around = Enclosed(text) if _bracketed_rows(text) else enclosed(text, asked.lang)
        lines = _bracketed_rows(around.inside) or outside_brackets(around.inside, _BETWEEN_ROWS)
        rows = [split_numbers(line, asked.lang, shape[1]) for line in lines]
        width = len(rows[0])
        if any(len(row) != width for row in rows):
            raise UnreadableError(_RAGGED)
        amounts = read_numbers([item for row in rows for item in row], around, asked)
        return as_compound([amounts[at : at + width] for at in range(0, len(amounts), width)], "[]", (len(rows), width))

    return guarded(typed, read, LONGEST_LIST)


def judge_matrix(
    reading: Compound, expected: Sequence[Sequence[complex]], relative: float = RELATIVE, absolute: float = 0.0
) -> Judgement:
    if fault := reading.fault_of_form() or _fault_of_shape(reading, len(expected), len(expected[0])):
        return fault
    entries = [entry for row in expected for entry in row]
    return CORRECT if all_near(reading.numbers, entries, relative, absolute) else WRONG


def _bracketed_rows(text: str) -> list[str]:
    """Empty unless the text is several brackets and nothing else."""
    spans = groups(text)
    gaps = zip([0, *(b + 1 for _, b in spans)], [*(a for a, _ in spans), len(text)], strict=True)
    between = "".join(text[start:end] for start, end in gaps)
    return [text[a + 1 : b] for a, b in spans] if len(spans) > 1 and not between.strip(" ,;") else []


def _fault_of_shape(reading: Compound, rows: int, columns: int) -> Judgement | None:
    return (
        None
        if reading.shape == (rows, columns)
        else Judgement(Verdict.WRONG, _SHAPE.format(rows=rows, columns=columns))
    )


class MatrixAnswer(AnswerKind):
    def read(self, typed: str, field: Field) -> Entry:
        rows, columns = field.quantity.value_kind.shape.size
        whole = read_matrix(typed, field.asked, (rows, columns))
        return list_entry(whole, field, _fault_of_shape(whole, rows, columns))

    def is_near(self, step: Step, entry: Entry, right: Array, tolerance: Tolerance) -> bool:
        return is_right(judge_matrix(entry.whole.as_quantity(), right.nested(), *tolerance))


ANSWER = MatrixAnswer()
