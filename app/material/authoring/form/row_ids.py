"""Ids for rows that are pasted without them. Papers name a row by its id, so an id must keep its row."""

from collections.abc import Sequence
from itertools import count
from typing import Any, NamedTuple

from app.material.authoring.form.sheet import Entry


class Row(NamedTuple):
    """`id` is empty until the row has one. `label` is a text, or a table of texts by language."""

    id: str
    label: Any
    cells: list[Any]


def rows_of(table: Entry) -> list[Row]:
    """Those that are well formed. Rows without ids go by their numbers."""
    columns, lines = table.get("columns"), table.get("rows")
    if not isinstance(columns, list) or not isinstance(lines, list):
        return []
    return [
        Row(str(number), "", line) if len(line) == len(columns) else Row(str(line[0]), line[1], line[2:])
        for number, line in enumerate(lines, 1)
        if isinstance(line, list) and len(line) - len(columns) in (0, 2)
    ]


def with_ids(pasted: Sequence[Row], recent: Sequence[Row], former: Sequence[Row]) -> list[Row]:
    """`recent` rows are the draft's and the newest version's, and `former` those of older versions.

    A new row gets an id that none of them has had.
    """
    rows, known = list(pasted), [*recent, *former]
    used = {row.id for row in rows}
    # The surest first. Equal cells alone mean a row that was renamed just now, and not one that is long gone.
    for is_same, candidates in ((_same_row, known), (_same_label, known), (_same_cells, recent)):
        for place, row in enumerate(rows):
            matches = (old for old in candidates if old.id not in used and is_same(row, old))
            if not row.id and (match := next(matches, None)):
                used.add(match.id)
                rows[place] = Row(match.id, _merged_label(row, match), row.cells)
    used |= {row.id for row in known}
    fresh = (name for number in count(1) if (name := f"row-{number}") not in used)
    return [row if row.id else row._replace(id=next(fresh)) for row in rows]


def _merged_label(row: Row, old: Row) -> Any:
    """A paste in one language does not cost the other."""
    return (
        old.label if isinstance(row.label, str) and isinstance(old.label, dict) and _same_label(row, old) else row.label
    )


def _same_row(row: Row, old: Row) -> bool:
    return _same_cells(row, old) and _same_label(row, old)


def _same_label(row: Row, old: Row) -> bool:
    return not _wordings(row.label).isdisjoint(_wordings(old.label))


def _same_cells(row: Row, old: Row) -> bool:
    return row.cells == old.cells


def _wordings(label: Any) -> set[str]:
    texts = label.values() if isinstance(label, dict) else [label]
    return {" ".join(str(text).casefold().split()) for text in texts} - {""}
