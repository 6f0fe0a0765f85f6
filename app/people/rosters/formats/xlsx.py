"""Excel workbooks. Calamine reads the values; the number formats, which it leaves out, come from the XML."""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from python_calamine import CalamineWorkbook

from app.people.rosters.limits import check_extent
from app.people.rosters.sheet import Archive, Sheet, attribute, shown

_ADDRESS = re.compile(r"([A-Z]+)(\d+)")


def recognises(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and "xl/workbook.xml" in Archive(data)


def read(data: bytes) -> Iterator[Sheet]:
    archive = Archive(data)
    styles = _styles(archive)
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for name, part in _visible_sheets(archive):
            # This also checks the extent, before Calamine allots a grid that reaches the farthest cell.
            formats = {place: styles.get(style, "") for place, style in _filled_cells(archive.xml(part))}
            values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            rows = [
                [shown(cell, formats.get((r, c), "")) for c, cell in enumerate(row, 1)]
                for r, row in enumerate(values, 1)
            ]
            yield Sheet(name, rows)


def _visible_sheets(archive: Archive) -> Iterator[tuple[str, str]]:
    targets = {link.get("Id"): link.get("Target", "") for link in archive.xml("xl/_rels/workbook.xml.rels")}
    for sheet in archive.xml("xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        target = targets[attribute(sheet, "id")]
        if sheet.get("state", "visible") == "visible" and "chartsheets" not in target:
            yield sheet.get("name", ""), target[1:] if target.startswith("/") else f"xl/{target}"


def _styles(archive: Archive) -> dict[str, str]:
    """Custom number formats by style index. No built-in format pads with zeros."""
    if "xl/styles.xml" not in archive:
        return {}
    root = archive.xml("xl/styles.xml")
    codes = {code.get("numFmtId"): code.get("formatCode", "") for code in root.iterfind("{*}numFmts/{*}numFmt")}
    return {str(i): codes.get(style.get("numFmtId"), "") for i, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))}


def _filled_cells(sheet: Element) -> Iterator[tuple[tuple[int, int], str]]:
    row = height = width = 0
    for line in sheet.iterfind("{*}sheetData/{*}row"):
        row, column = int(line.get("r", row + 1)), 0
        for cell in line:
            column += 1
            if address := _ADDRESS.fullmatch(cell.get("r", "").upper()):
                row = int(address[2])
                column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(address[1])))
            if len(cell):
                height, width = max(height, row), max(width, column)
                check_extent(height, width)
                yield (row, column), cell.get("s", "0")
