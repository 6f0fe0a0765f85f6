"""OpenDocument spreadsheets. A cell stores the text that it shows, though scripts leave the zeros to its style."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from app.people.rosters.limits import MAX_FIELD_LENGTH, check_extent
from app.people.rosters.sheet import Archive, Row, Sheet, attribute


def recognises(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"opendocument.spreadsheet" in _media_type(Archive(data))


def read(data: bytes) -> Iterator[Sheet]:
    archive = Archive(data)
    content = archive.xml("content.xml")
    widths = _padded_widths([content, archive.xml("styles.xml")] if "styles.xml" in archive else [content])
    hidden = {
        attribute(style, "name")
        for style in content.iterfind(".//{*}style")
        if any(attribute(properties, "display") == "false" for properties in style)
    }
    for table in content.iterfind(".//{*}spreadsheet/{*}table"):
        if attribute(table, "style-name") not in hidden:
            yield Sheet(attribute(table, "name"), _rows(table, widths))


def _media_type(archive: Archive) -> bytes:
    return archive.read("mimetype") if "mimetype" in archive else b""


def _padded_widths(parts: list[Element]) -> dict[str, int]:
    """The least number of digits that each cell style shows."""
    digits = {
        attribute(style, "name"): min(int(attribute(number, "min-integer-digits", "1")), MAX_FIELD_LENGTH)
        for part in parts
        for style in part.iterfind(".//{*}number-style")
        for number in style.iterfind("{*}number")
    }
    styles = (style for part in parts for style in part.iterfind(".//{*}style"))
    return {attribute(style, "name"): digits.get(attribute(style, "data-style-name"), 1) for style in styles}


def _rows(table: Element, widths: dict[str, int]) -> list[Row]:
    rows: list[Row] = []
    for line in table.iterfind(".//{*}table-row"):
        # Empty rows and cells are often repeated to the sheet's very edge.
        if row := _cells(line, widths):
            repeats = int(attribute(line, "number-rows-repeated", "1"))
            check_extent(len(rows) + repeats, len(row))
            rows += [row] * repeats
    return rows


def _cells(line: Element, widths: dict[str, int]) -> Row:
    row: Row = []
    end = 0
    for cell in line:
        repeats = int(attribute(cell, "number-columns-repeated", "1"))
        end += repeats
        if text := " ".join(map(_text, cell.iterfind("{*}p"))) or attribute(cell, "value"):
            check_extent(1, end)
            if text.isdecimal() and attribute(cell, "value"):
                text = text.zfill(widths.get(attribute(cell, "style-name"), 1))
            row += [""] * (end - repeats - len(row)) + [text] * repeats
    return row


def _text(element: Element) -> str:
    if element.tag.endswith(("}s", "}tab", "}line-break")):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
