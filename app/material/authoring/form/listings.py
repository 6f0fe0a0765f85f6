"""Inputs that hold a whole list as text."""

import re
from typing import Any

from flask_babel import gettext as _

from app.material.authoring import typed
from app.material.authoring.form.controls import Code, Condition, Line, Number, set_key
from app.material.authoring.form.row_ids import Row, rows_of, with_ids
from app.material.authoring.form.sheet import Entry, Sheet, Spot
from problems.tables import EMPTY_CELL

_DASHES = (EMPTY_CELL, "—", "–")
_HEAD = re.compile(r"([^,(\[]+)(?:,(.+)|[(\[](.+)[)\]])")


class Numbers(Number):
    def show(self, value: Any, lang: str) -> str | None:
        texts = [Number.show(self, each, lang) for each in (value if isinstance(value, list) else [value])]
        return None if None in texts else "; ".join(map(str, texts))

    def parse(self, text: str, lang: str) -> Any:
        return [typed.read_number(part, lang) for part in _parts(text, ";|, ")]


class Value(Numbers):
    """One number, or the numbers of a vector or a set."""

    def parse(self, text: str, lang: str) -> Any:
        return super().parse(text, lang) if ";" in text else typed.read_number(text, lang)


class Size(Line):
    """`3` for a vector, `2×3` for a matrix."""

    def show(self, value: Any, lang: str) -> str | None:
        sides = value if isinstance(value, list) else [value]
        return "×".join(map(str, sides)) if all(type(side) in (int, str) for side in sides) else None

    def parse(self, text: str, lang: str) -> Any:
        sides = [typed.read_number(side, lang) for side in _parts(text, "[×xх*;,]")]
        return sides[0] if len(sides) == 1 else sides


class Senses(Line):
    """`tension; compression`: the positive direction, and then the negative one."""

    _KEYS = ("positive", "negative")

    def show(self, value: Any, lang: str) -> str | None:
        if not isinstance(value, dict) or value.keys() - self._KEYS:
            return None
        words = [value[key] for key in self._KEYS if key in value]
        return "; ".join(words) if _are_strings(words) else None

    def parse(self, text: str, lang: str) -> Any:
        words = (word.strip() for word in re.split("[;,]", text, maxsplit=1))
        return dict(zip(self._KEYS, words, strict=False))


class Units(Line):
    def show(self, value: Any, lang: str) -> str | None:
        return "; ".join(typed.show_unit(unit, lang) for unit in value) if _are_strings(value) else None

    def parse(self, text: str, lang: str) -> Any:
        return [typed.read_unit(part) for part in _parts(text, ";")]


class Names(Line):
    def show(self, value: Any, lang: str) -> str | None:
        return ", ".join(value) if _are_strings(value) else None

    def parse(self, text: str, lang: str) -> Any:
        return _parts(text, "[;,]")


class Conditions(Condition):
    """One on each line."""

    def show(self, value: Any, lang: str) -> str | None:
        return "\n".join(" ".join(each.split()) for each in value) if _are_strings(value) else super().show(value, lang)

    def parse(self, text: str, lang: str) -> Any:
        return [typed.read_formula(line, lang) for line in _parts(text, "\n")]


class UnitsByName(Line):
    """`wind: m/s; d: mm`."""

    def show(self, value: Any, lang: str) -> str | None:
        if not isinstance(value, dict) or not _are_strings(list(value.values())):
            return None
        return "; ".join(f"{name}: {typed.show_unit(unit, lang)}" for name, unit in value.items())

    def parse(self, text: str, lang: str) -> Any:
        pairs = (part.replace("=", ":").partition(":") for part in _parts(text, "[;,]"))
        return {name.strip(): typed.read_unit(unit) for name, _, unit in pairs}


class Grid(Code):
    """A table's rows as a spreadsheet pastes them. A row may begin with a label, or with an id and a label.

    A first line with no numbers is a header, which names the columns if nothing else does.
    """

    has_numbers = True

    def show(self, value: Any, lang: str) -> str | None:
        if not isinstance(value, list) or not all(isinstance(row, list) for row in value):
            return None
        rows = [[_show_cell(cell, lang) for cell in row] for row in value]
        return None if any(None in row for row in rows) else "\n".join("; ".join(map(str, row)) for row in rows)

    def put(self, entry: Entry, texts: list[str], lang: str) -> None:
        lines = _parts(texts[0], "\n")
        if len(lines) > 1 and not _has_number(lines[0]) and _has_number(lines[1]):
            heads = lines.pop(0).split(";")
            has_labels = any(not _has_number(line.partition(";")[0]) for line in lines)
            entry.setdefault("columns", [_column(head) for head in heads[has_labels:]])
        columns = entry.get("columns")
        width = len(columns) if isinstance(columns, list) else 0
        rows = [_read_row(line, width, lang) for line in lines]
        set_key(entry, self.key, rows or None)

    def take(self, before: Entry, entry: Entry, prefix: str, sheet: Sheet) -> None:
        # A spreadsheet's empty last cell is a tab at the end of the line, which stripping would lose.
        if (name := prefix + self.key) in sheet.values:
            sheet.values[name] = sheet.values[name].replace("\t", ";")
        # Rows pasted before their columns were named are read again, now that their labels can be told apart.
        is_unread = "columns" in entry and "columns" not in before and name in sheet.values
        super().take({} if is_unread else before, entry, prefix, sheet)
        if entry.get(self.key) is not before.get(self.key) and self.key in entry:
            _give_ids(entry, before, sheet)

    def claim(self, entry: Entry, spot: Spot, sheet: Sheet) -> None:
        super().claim(entry, spot, sheet)
        rows, columns = entry.get(self.key), entry.get("columns")
        # The file's reader finds a cell's fault under its column.
        for row in rows_of(entry):
            for column, cell in zip(entry["columns"], row.cells, strict=True):
                if isinstance(column, dict) and typed.doubt_in(cell):
                    for place in spot.places:
                        sheet.places[(*place, "columns", str(column.get("name")), row.id)] = sheet.places[
                            (*place, self.key)
                        ]
        if isinstance(columns, list) and rows and self.show(rows, sheet.lang):
            length = len(columns) + 2 * (len(rows[0]) == len(columns) + 2)
            if odd := next((row for row in rows if len(row) != length), None):
                sheet.objections[spot.prefix + self.key] = _(
                    "The row “%(row)s” needs a cell for each column (%(count)s). Label every row or none.",
                    row=(self.show([odd], sheet.lang) or "")[:60],
                    count=len(columns),
                )


def _give_ids(table: Entry, before: Entry, sheet: Sheet) -> None:
    width = len(columns) if isinstance(columns := table.get("columns"), list) else 0
    labelled = [line for line in table["rows"] if width and len(line) == width + 2]
    if all(line[0] for line in labelled):
        return
    names = (table.get("name"), before.get("name"))
    earlier = [
        old for document in sheet.published() for name, old in document.get("table", {}).items() if name in names
    ]
    recent, former = (
        [row for old in tables for row in rows_of(old)] for tables in ([before, *earlier[:1]], earlier[1:])
    )
    pasted = [Row(line[0], line[1], line[2:]) for line in labelled]
    for line, row in zip(labelled, with_ids(pasted, recent, former), strict=True):
        line[:2] = row.id, row.label


def _has_number(line: str) -> bool:
    cells = [cell.strip() for cell in line.split(";")]
    # A Russian reading is never in doubt, and `pi` in a header is a column's name.
    return any(
        cell in _DASHES or (re.search(r"\d", cell) and not isinstance(typed.read_number(cell, "ru"), str))
        for cell in cells
    )


def _column(head: str) -> Entry:
    """`W, см³` or `Section modulus W (cm3)`: the last word before the unit is the name."""
    words, unit = (parts[1], parts[2] or parts[3]) if (parts := _HEAD.fullmatch(head.strip())) else (head, "")
    label, _, name = words.strip().rpartition(" ")
    return {"name": name} | {key: text for key, text in (("label", label), ("unit", typed.read_unit(unit))) if text}


def _show_cell(cell: Any, lang: str) -> str | None:
    if isinstance(cell, dict) and set(cell) == {"en", "ru"}:
        cell = f"{cell['en']} | {cell['ru']}"
    text = Number("", "").show(cell, lang)
    return None if text is None or re.search("[;\t\n]", text) else text


def _read_row(line: str, width: int, lang: str) -> list[Any]:
    """A row that has only a label gets an empty id."""
    cells = [cell.strip() for cell in line.split(";")]
    cells = ["", *cells] if width and len(cells) == width + 1 else cells
    start = 2 if width and len(cells) == width + 2 else 0
    values = [EMPTY_CELL if cell in ("", *_DASHES) else typed.read_number(cell, lang) for cell in cells[start:]]
    if not start:
        return values
    en, bar, ru = cells[1].partition("|")
    return [cells[0], {"en": en.strip(), "ru": ru.strip()} if bar else en, *values]


def _parts(text: str, separator: str) -> list[str]:
    return [part.strip() for part in re.split(separator, text) if part.strip()]


def _are_strings(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, str) for each in value)
