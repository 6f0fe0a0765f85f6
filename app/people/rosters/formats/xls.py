"""Excel 97-2003 workbooks, through xlrd, which unlike Calamine gives their number formats."""

import io
from collections.abc import Iterator

import xlrd

from app.people.rosters.limits import check_extent
from app.people.rosters.sheet import Sheet, shown
from problems.errors import InputError

_NO_TEXT = (xlrd.XL_CELL_ERROR, xlrd.XL_CELL_BOOLEAN, xlrd.XL_CELL_DATE)


def recognises(data: bytes) -> bool:
    return data.startswith(b"\xd0\xcf\x11\xe0")


def read(data: bytes) -> Iterator[Sheet]:
    # An XLSX with a password comes in the old format's container.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(
            "the workbook has a password; save a copy without one", "книга защищена паролем; сохраните копию без него"
        )
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "logfile": io.StringIO()}
    with xlrd.open_workbook(file_contents=data, **options) as book:
        formats = {key: entry.format_str or "" for key, entry in book.format_map.items()}
        styles = {style.xf_index: formats.get(style.format_key, "") for style in book.xf_list}
        for sheet in book:
            if not sheet.visibility:
                check_extent(sheet.nrows)
                rows = [
                    ["" if cell.ctype in _NO_TEXT else shown(cell.value, styles.get(cell.xf_index, "")) for cell in row]
                    for row in sheet.get_rows()
                ]
                yield Sheet(sheet.name, rows)
