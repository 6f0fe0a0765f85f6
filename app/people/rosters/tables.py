"""Students in rows under a header."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from app.people.rosters.columns import Columns, find_columns, label_kind
from app.people.rosters.entry import RosterEntry
from app.people.rosters.groups import group_in_cell, group_in_line
from app.people.rosters.sheet import Row
from app.people.rosters.words import (
    DATE,
    ORDINAL,
    filled,
    find_email,
    is_closing,
    is_heading,
    is_name,
    join_name,
    leading_name,
    without_counter,
)
from problems.errors import InputError

_STAFF = re.compile(
    r"teacher|instructor|organi[sz]er|owner|manager|assistant|observer|^ta$|преподаватель|учитель|ассистент"
    r"|организатор|владелец",
    re.IGNORECASE,
)
# A Teams attendance report lists its participants again, once for each time that they joined.
_ACTIVITY_LOG = re.compile(r"\d\. (?:in-meeting activities|meeting engagement|действия .*собрани)", re.IGNORECASE)
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+")


def read_tables(rows: list[Row], group: str | None) -> list[RosterEntry] | None:
    """The students of every table on a sheet, or None if it has no header. `group` holds until a row names another."""
    tables = list(_tables(rows))
    if len(tables) == 1:
        return None
    if blocks := _side_by_side(rows, tables[1][0]):
        return [entry for block in blocks for entry in read_tables(block, group) or []]
    entries: list[RosterEntry] = []
    for columns, body in tables:
        found: list[RosterEntry] = []
        columns = columns and _fit(columns, body)
        divider = None
        for row in body:
            entry = _student(row, columns) if columns else None
            if entry is None:
                divider = group_in_line(" ".join(filter(None, row))) or divider
                group = divider or group
            elif columns and not _STAFF.search(columns.cell(row, "role")):
                implied = divider if "group" in columns.others else group
                found.append(replace(entry, group=entry.group or implied))
        entries += _finish(found, columns, group) if columns else []
    return entries


def _tables(rows: list[Row]) -> Iterator[tuple[Columns | None, list[Row]]]:
    """Each header with the rows below it. First come the rows above any header."""
    columns: Columns | None = None
    body: list[Row] = []
    for row in rows:
        if _ACTIVITY_LOG.match(row[0]):
            break
        if columns and not body and _continues_header(row):
            columns = _merged(columns.labels, row) or columns
        elif (header := find_columns(row)) and not (columns and _names_a_student(row, header, columns)):
            if body and _continues_header(body[-1]) and not any(map(str.isdigit, "".join(body[-1]))):
                header = _merged(body.pop(), row) or header
            yield columns, body
            columns, body = header, []
        else:
            body.append(row)
    yield columns, body


def _continues_header(row: Row) -> bool:
    kinds = [label_kind(cell) for cell in row if cell]
    has_data = any("@" in cell or cell.isdigit() for cell in row) or group_in_line(" ".join(row))
    return not has_data and sum(kind not in (None, "full") for kind in kinds) >= max(1, len(kinds) / 3)


def _names_a_student(row: Row, header: Columns, columns: Columns) -> bool:
    """Whether a would-be header is only a row with a cell such as "Student" or "Last" in it."""
    return len(header.others) == 1 and sum(map(bool, row)) > 1 and row[: len(columns.labels)] != columns.labels


def _merged(upper: Row, lower: Row) -> Columns | None:
    """A header of two rows: a label is split between them, or the lower one refines the upper."""
    pairs = zip_longest(upper, lower, fillvalue="")
    labels = [next(filter(label_kind, (f"{a} {b}".strip(), b, a)), a or b) for a, b in pairs]
    for index, label in enumerate(lower):
        if label_kind(label) in ("surname", "given"):
            labels[index] = label
    return find_columns(labels)


def _side_by_side(rows: list[Row], columns: Columns | None) -> list[list[Row]]:
    """Tables printed next to each other show as one header that repeats."""
    if columns is None:
        return []
    first = columns.name[0]
    starts = [index - first for index, label in enumerate(columns.labels) if label == columns.labels[first]]
    if len(starts) < 2:
        return []
    ends = [*starts[1:], max(map(len, rows))]
    return [[row[start:end] for row in rows if any(row[start:end])] for start, end in zip(starts, ends, strict=True)]


def _fit(columns: Columns, body: list[Row]) -> Columns:
    """Settle by the cells what the labels leave open."""

    def values(index: int) -> list[str]:
        return [row[index] for row in body if index < len(row) and row[index]]

    others, name = dict(columns.others), list(columns.name)
    for kind in ("id", "ordinal"):
        if kind in others:
            digits = [value for value in values(others[kind]) if any(map(str.isdigit, value))]
            counts_rows = sum(bool(ORDINAL.fullmatch(value)) for value in digits) >= len(digits) / 2
            is_ordinal = counts_rows and (kind == "ordinal" or bool({"1", "2", "1."} & set(digits)))
            index = others.pop(kind)
            if digits:
                others.setdefault("ordinal" if is_ordinal else "id", index)
    # One label merged over two or three columns of the name.
    if len(name) == 1 and sum(" " not in value for value in values(name[0])) > len(body) / 2:
        for index in (name[0] + 1, name[0] + 2):
            if any(columns.labels[index : index + 1]) or sum(map(is_name, values(index))) <= len(values(index)) / 2:
                break
            name.append(index)
    return Columns(name, others, columns.labels)


def _student(row: Row, columns: Columns) -> RosterEntry | None:
    parts = [row[index] for index in columns.name if index < len(row)]
    name = join_name(parts)
    email = find_email(columns.cell(row, "email") if "email" in columns.others else " ".join(row))
    number = filled(columns.cell(row, "number", "id"))
    if not any(map(str.isalpha, name)) or is_closing(name):
        return None
    has_number = number and len(number) > 2 and any(map(str.isdigit, number)) and not DATE.search(number)
    is_vouched_for = email or has_number or ORDINAL.fullmatch(columns.cell(row, "ordinal"))
    if not is_vouched_for and _is_furniture(row, name, columns):
        return None
    if number and _ROUNDED.fullmatch(number):
        raise InputError(
            f"a spreadsheet has cut the number of {name} to {number}; format that column as text and save again",
            f"номер студента {name} сокращён до {number}; задайте столбцу текстовый формат и сохраните заново",
        )
    group = group_in_cell(columns.cell(row, "group", "cohort"))
    return RosterEntry(name, group, email, number and re.sub(r"^(\d+)[.,]0+$|^[#№] ?", r"\1", number))


def _is_furniture(row: Row, name: str, columns: Columns) -> bool:
    before_name = " ".join(filter(None, row[: columns.name[0]]))
    is_title = sum(map(bool, row)) == 1 and is_heading(name)
    is_signed = any("__" in cell for cell in row) and "." in "".join(row)
    is_wordy = any(sign.isdigit() or sign in ":_" for sign in without_counter(name)) or len(name.split()) > 7
    # In a numbered table, a row without an ordinal must look like a full name.
    if "ordinal" in columns.others and not leading_name(name):
        return True
    return is_closing(before_name) or is_signed or is_wordy or is_title or bool(group_in_line(name))


def _finish(entries: list[RosterEntry], columns: Columns, group: str | None) -> list[RosterEntry]:
    if "event" in columns.others:
        return list(dict.fromkeys(entries))
    if "group" not in columns.others:
        return entries
    named = [entry.group for entry in entries if entry.group]
    if not named:
        return [replace(entry, group=group) for entry in entries]
    # A merged cell names its group once, beside the first student. Moodle's "Groups" is just empty for some.
    is_plural = columns.cell(columns.labels, "group").lower() in ("groups", "группы")
    is_sparse = len(named) <= len(entries) / 2 or columns.others["group"] < columns.name[0]
    if entries[0].group and len(named) == len(set(named)) and is_sparse and not is_plural:
        for index, entry in enumerate(entries):
            entries[index] = replace(entry, group=entry.group or entries[index - 1].group)
    return entries
