"""A class list, from a file or a paste, as a list of students."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple
from pathlib import PurePath

from app.people.rosters import limits
from app.people.rosters.entry import RosterEntry
from app.people.rosters.formats import docx, markup, ods, xls, xlsx
from app.people.rosters.formats.delimited import split_text
from app.people.rosters.groups import group_in_line
from app.people.rosters.lists import read_list
from app.people.rosters.sheet import Row, Sheet
from app.people.rosters.tables import read_tables
from app.people.rosters.words import tidy
from problems.decoding import decode_text
from problems.errors import InputError

__all__ = ["RosterEntry", "read_pasted", "read_roster"]

# Each has `recognises(data)` and `read(data)`. What none of them recognises is text.
FORMATS = (xlsx, ods, docx, xls, markup)
_OTHER_DOCUMENTS = (b"PK\x03\x04", b"%PDF", b"{\\rtf", b"\x89PNG", b"\xff\xd8\xff")
_LONGEST_CELL = 20_000


def read_roster(data: bytes, filename: str = "") -> list[RosterEntry]:
    """The students in a file, in its order. The content decides the format; `filename` only improves messages."""
    limits.check_size(len(data))
    return _students(_sheets(data, filename))


def read_pasted(text: str) -> list[RosterEntry]:
    """The students in text typed or copied from a spreadsheet, a document or a letter."""
    return read_roster(text.encode(errors="replace"))


def _sheets(data: bytes, filename: str) -> Iterator[Sheet]:
    try:
        reader = next((reader for reader in FORMATS if reader.recognises(data)), None)
        if reader:
            yield from reader.read(data)
            return
    except InputError:
        raise
    except Exception as error:  # The zip, XML and workbook libraries each fail in many ways on a damaged file.
        raise _unreadable(filename) from error
    if data.startswith(_OTHER_DOCUMENTS):
        raise _unreadable(filename)
    yield split_text(decode_text(data))


def _unreadable(filename: str) -> InputError:
    name = PurePath(filename).name
    return InputError(
        f"{name or 'the file'} is damaged, has a password or is not a spreadsheet; "
        "save it as XLSX or CSV, or copy the list and paste it",
        f"файл {name} повреждён, защищён паролем или не является таблицей; ".replace("  ", " ")
        + "сохраните его как XLSX или CSV либо скопируйте список и вставьте его",
    )


def _students(sheets: Iterable[Sheet]) -> list[RosterEntry]:
    read = [_read_sheet(name, rows) for name, rows in _tidied(sheets)]
    # Beside sheets that are plainly lists of students, the rest are notes.
    lists = [entries for entries, is_plain in read if is_plain and entries] or [entries for entries, _ in read]
    students: list[RosterEntry] = []
    for entries in lists:
        students += _without_repeats(entries, students)
    if not students:
        raise InputError(
            'no students found; put one on each line, or head their column "Name"',
            "студенты не найдены; запишите каждого на отдельной строке или озаглавьте столбец «ФИО»",
        )
    for student in students:
        _check_lengths(student)
    return students


def _tidied(sheets: Iterable[Sheet]) -> Iterator[tuple[str, list[Row]]]:
    height = cells = 0
    for count, sheet in enumerate(sheets, 1):
        rows = [row for row in sheet.rows if any(row)]
        height, cells = height + len(rows), cells + sum(map(len, rows))
        limits.check_sheets(count)
        limits.check_extent(height)
        limits.check_extent(1, max(map(len, rows), default=0))
        limits.check_cells(cells)
        rows = [[tidy(cell[:_LONGEST_CELL]) for cell in row] for row in rows]
        yield tidy(sheet.name), [row for row in rows if any(row)]


def _read_sheet(name: str, rows: list[Row]) -> tuple[list[RosterEntry], bool]:
    """A sheet's students, and whether a header or a group vouches for them."""
    group = group_in_line(name)
    entries = read_tables(rows, group)
    if entries is not None:
        return entries, True
    entries = read_list(rows, group)
    return entries, any(entry.group or entry.email for entry in entries)


def _without_repeats(entries: list[RosterEntry], earlier: list[RosterEntry]) -> list[RosterEntry]:
    """A sheet of marks or attendance lists the same people again. A few shared names are only namesakes."""
    known = {(entry.name, group) for entry in earlier for group in (entry.group, None)}
    new = [entry for entry in entries if (entry.name, entry.group) not in known]
    return new if len(new) < len(entries) / 2 else entries


def _check_lengths(student: RosterEntry) -> None:
    for value in astuple(student):
        if value and len(value) > limits.MAX_FIELD_LENGTH:
            raise InputError(
                f'"{value[:40]}…" is longer than {limits.MAX_FIELD_LENGTH} characters',
                f"«{value[:40]}…» длиннее {limits.MAX_FIELD_LENGTH} знаков",
            )
