"""How large a class list may be."""

from problems.errors import InputError

MEGABYTE = 1024 * 1024
MAX_BYTES = 5 * MEGABYTE
MAX_UNPACKED_BYTES = 20 * MEGABYTE
MAX_ROWS = 10_000
MAX_COLUMNS = 1_000
MAX_CELLS = 500_000
MAX_SHEETS = 100
MAX_FIELD_LENGTH = 200


def check_size(size: int) -> None:
    _check(-(-size // MEGABYTE), MAX_BYTES // MEGABYTE, "MB", "МБ")


def check_unpacked_size(size: int) -> None:
    _check(-(-size // MEGABYTE), MAX_UNPACKED_BYTES // MEGABYTE, "MB when unpacked", "МБ после распаковки")


def check_sheets(count: int) -> None:
    _check(count, MAX_SHEETS, "sheets", "листов")


def check_extent(rows: int, columns: int = 1) -> None:
    _check(rows, MAX_ROWS, "rows", "строк")
    _check(columns, MAX_COLUMNS, "columns", "столбцов")
    check_cells(rows * columns)


def check_cells(count: int) -> None:
    _check(count, MAX_CELLS, "cells", "ячеек")


def _check(amount: int, limit: int, en: str, ru: str) -> None:
    if amount > limit:
        raise InputError(
            f"the list has more than {limit} {en}; keep only the students' columns, or split it",
            f"в списке больше {limit} {ru}; оставьте только столбцы со студентами или разделите его",
        )
