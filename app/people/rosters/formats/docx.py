"""Word documents: their paragraphs and the rows of their tables, in order."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from app.people.rosters.limits import check_extent
from app.people.rosters.sheet import Archive, Row, Sheet, attribute

_BODY = "word/document.xml"
_SPACES = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


def recognises(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and _BODY in Archive(data)


def read(data: bytes) -> Iterator[Sheet]:
    yield Sheet("", list(_rows(Archive(data).xml(_BODY))))


def _rows(parent: Element) -> Iterator[Row]:
    for node in parent:
        if _name(node) == "p":
            yield from (line.split("\t") for line in _text(node).split("\n"))
        elif _name(node) == "tr":
            yield _cells(node)
        else:
            yield from _rows(node)


def _cells(line: Element) -> Row:
    row: Row = []
    for cell in line.iterfind("{*}tc"):
        span = next((int(attribute(each, "val", "1")) for each in cell.iterfind("{*}tcPr/{*}gridSpan")), 1)
        check_extent(1, len(row) + span)
        row += [" ".join(map(_text, cell.iterfind(".//{*}p"))), *[""] * (span - 1)]
    return row


def _text(paragraph: Element) -> str:
    """Word numbers a list as it draws it, so a mark stands in for the number that vouches for a student's line."""
    mark = "" if paragraph.find("{*}pPr/{*}numPr") is None else "1. "
    pieces = paragraph.iterfind(".//{*}r/*")
    return mark + "".join(each.text or "" if _name(each) == "t" else _SPACES.get(_name(each), "") for each in pieces)


def _name(node: Element) -> str:
    return node.tag.rpartition("}")[2]
