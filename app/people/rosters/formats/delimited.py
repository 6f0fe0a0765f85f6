"""Text: CSV with any usual separator, or lines as they were pasted."""

import csv
import io
import re
from contextlib import suppress

from app.people.rosters.columns import find_columns
from app.people.rosters.limits import check_extent
from app.people.rosters.sheet import Row, Sheet
from app.people.rosters.words import tidy
from problems.errors import InputError

# A comma comes last because names and titles hold commas too.
_SEPARATORS = "\t;|,"
_SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)
_ALIGNING_SPACES = re.compile(r" {2,}")
_SAMPLE_LINES = 60


def split_text(text: str) -> Sheet:
    text = text.strip("\n")
    check_extent(text.count("\n") + 1)
    if declared := _SEPARATOR_LINE.match(text):
        return Sheet("", _split(text[declared.end() :], declared[1]))
    sample = [line[:5000] for line in text.split("\n") if line.strip()][:_SAMPLE_LINES]
    separator = _under_header(sample, _SEPARATORS) or _commonest(sample)
    if separator is None and _under_header([_ALIGNING_SPACES.sub("\t", line.strip()) for line in sample], "\t"):
        text = "\n".join(_ALIGNING_SPACES.sub("\t", line.strip()) for line in text.split("\n"))
    return Sheet("", _split(text, separator or "\t"))


def _under_header(lines: list[str], separators: str) -> str | None:
    """The separator that splits some line into a header of several cells."""
    for separator in separators:
        for line in lines:
            with suppress(csv.Error):
                cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
                if len(cells) > 1 and find_columns([tidy(cell) for cell in cells]):
                    return separator
    return None


def _commonest(lines: list[str]) -> str | None:
    if any(find_columns([tidy(line)]) for line in lines):
        return None
    return next((sign for sign in _SEPARATORS if sum(sign in line for line in lines) > len(lines) / 2), None)


def _split(text: str, separator: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text + "\n\n"), delimiter=separator, skipinitialspace=separator != " ")
    rows: list[Row] = []
    line = 1
    try:
        for row in reader:
            if any(_swallows_rows(cell, separator, len(row)) for cell in row):
                raise _open_quote(line)
            rows.append(row)
            line = reader.line_num + 1
    except csv.Error:
        raise _open_quote(line) from None
    return rows


def _swallows_rows(cell: str, separator: str, width: int) -> bool:
    """A quote left open takes in the lines below it, up to the next quote or the blank line that we add."""
    breaks = cell.count("\n")
    is_last = cell.endswith("\n\n")
    return breaks > 1 and (is_last or (width > 1 and cell.count(separator) >= breaks * (width - 1)))


def _open_quote(line: int) -> InputError:
    return InputError(
        f"line {line} has a quote that is not closed, or a cell that is too long",
        f"в строке {line} не закрыта кавычка или слишком длинная ячейка",
    )
