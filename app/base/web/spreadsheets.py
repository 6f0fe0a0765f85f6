"""Tables as downloads that Excel opens rightly. People's text stays text, even if it begins with "="."""

import csv
import io
import re
from collections.abc import Mapping, Sequence

import xlsxwriter
from flask import Response, send_file

from problems.text import Lang

Cell = str | float | None
# The first row is the header.
Sheet = Sequence[Sequence[Cell]]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
# Excel would make a number or a date of these, and lose the zeros of 00123.
_NUMBER_LIKE = re.compile(r"[0-9][0-9 .,:/Ee%-]{0,100}")


def workbook(sheets: Mapping[str, Sheet]) -> bytes:
    file = io.BytesIO()
    book = xlsxwriter.Workbook(file, {"in_memory": True})
    bold = book.add_format({"bold": True})
    for name, rows in sheets.items():
        sheet = book.add_worksheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                # `write` guesses the type, and takes "{=…}" for a formula whatever the options say.
                if cell not in (None, ""):
                    write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                    write(row, column, cell, None if row else bold)
        sheet.freeze_panes(1, 1)
        sheet.autofit()
    book.close()
    return file.getvalue()


def csv_file(rows: Sheet, excel: Lang) -> bytes:
    """Excel splits a CSV by its own language's rules, and reads it as UTF-8 only after a byte order mark."""
    separator, point = (";", ",") if excel == "ru" else (",", ".")
    text = io.StringIO()
    # Quoted text stays one cell in a program that splits on both separators.
    writer = csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL)
    writer.writerows([_csv_cell(cell, point) for cell in cells] for cells in rows)
    return text.getvalue().encode("utf-8-sig")


def download(data: bytes, title: str, suffix: str) -> Response:
    name = " ".join("".join(sign if sign.isalnum() or sign in "-." else " " for sign in title).split())[:120]
    return send_file(io.BytesIO(data), as_attachment=True, download_name=f"{name}.{suffix}")


def _csv_cell(cell: Cell, point: str) -> str:
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return f"{cell:.12g}".replace(".", point)
    if _NUMBER_LIKE.fullmatch(cell):
        return f'="{cell}"'
    return f"'{cell}" if _FORMULA.match(cell) else cell
