"""HTML tables and Excel 2003 XML, which many university systems export under the name `.xls`."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from app.people.rosters.limits import check_extent
from app.people.rosters.sheet import Row, Sheet
from problems.decoding import decode_text

_TABLE = re.compile(rb"<(?:ss:)?table[\s>]", re.IGNORECASE)
_DECLARED = re.compile(rb"""(?:charset|encoding)=["']?([\w-]+)""", re.IGNORECASE)
_ROWS = ("tr", "row", "caption", "h1", "h2", "h3", "worksheet")
_CELLS = ("td", "th", "cell")


def recognises(data: bytes) -> bool:
    return data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and bool(_TABLE.search(data))


def read(data: bytes) -> Iterator[Sheet]:
    declared = _DECLARED.search(data)
    parser = _Tables()
    parser.feed(decode_text(data, declared[1].decode() if declared else None))
    parser.close()
    yield Sheet("", parser.rows)


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Row] = [[]]
        self._span = 0  # Of the last cell.
        self._in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        numbers = {key: int(value) for key, value in attrs if value and value.isdecimal()}
        if tag in _ROWS:
            self._in_cell = tag not in ("tr", "row", "worksheet")
            self.rows.append([""] if self._in_cell else [])
            self._span = 1
        elif tag in _CELLS:
            row = self.rows[-1]
            column = numbers.get("ss:index", len(row) + self._span)
            check_extent(len(self.rows), column)
            row += [""] * max(1, column - len(row))
            self._span = numbers.get("colspan", numbers.get("ss:mergeacross", 0) + 1)
            self._in_cell = True
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in (*_ROWS, *_CELLS, "table"):
            self._in_cell = False

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.rows[-1][-1] += data
