"""OpenDocument spreadsheets. Each cell stores the text that it shows, leading zeros included."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from app.rosters.formats.sheet import Archive, Row, Sheet, attribute
from app.rosters.limits import check_extent


def recognises(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"opendocument.spreadsheet" in _media_type(Archive(data))


def read(data: bytes) -> Iterator[Sheet]:
    content = Archive(data).xml("content.xml")
    hidden = {
        attribute(style, "name")
        for style in content.iterfind(".//{*}style")
        if any(attribute(properties, "display") == "false" for properties in style)
    }
    for table in content.iterfind(".//{*}spreadsheet/{*}table"):
        if attribute(table, "style-name") not in hidden:
            yield Sheet(attribute(table, "name"), _rows(table))


def _media_type(archive: Archive) -> bytes:
    return archive.read("mimetype") if "mimetype" in archive else b""


def _rows(table: Element) -> list[Row]:
    rows: list[Row] = []
    for line in table.iterfind(".//{*}table-row"):
        # Empty rows and cells are often repeated to the sheet's very edge.
        if row := _cells(line):
            repeats = int(attribute(line, "number-rows-repeated", "1"))
            check_extent(len(rows) + repeats, len(row))
            rows += [row] * repeats
    return rows


def _cells(line: Element) -> Row:
    row: Row = []
    end = 0
    for cell in line:
        repeats = int(attribute(cell, "number-columns-repeated", "1"))
        end += repeats
        if text := " ".join(map(_text, cell.iterfind("{*}p"))) or attribute(cell, "value"):
            check_extent(1, end)
            row += [""] * (end - repeats - len(row)) + [text] * repeats
    return row


def _text(element: Element) -> str:
    if element.tag.endswith(("}s", "}tab", "}line-break")):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
