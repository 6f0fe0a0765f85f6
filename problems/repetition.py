"""`for_each`: one entry of a file that stands for several, such as the sections of a network."""

from typing import Any

from problems import limits
from problems.errors import FormatError, at
from problems.fields import expect, too_many

Marks = dict[str, str]


def repeat_entry(entry: Any) -> list[dict[str, Any]]:
    """The entry once for each item of its `for_each`, or alone if it has none."""
    entry = dict(expect(entry, dict))
    if "for_each" not in entry:
        return [entry]
    return [_fill(entry, marks) for marks in _marks(entry.pop("for_each"))]


def repeat_keys(table: dict[str, Any], items: Any) -> dict[str, Any]:
    """The table with each key that holds a `#` repeated for the items."""
    marks = _marks(items)
    repeated: dict[str, Any] = {}
    for key, value in table.items():
        for entry in [_fill({key: value}, mark) for mark in marks] if "#" in key else [{key: value}]:
            repeated |= entry
    return repeated


def _marks(items: Any) -> list[Marks]:
    with at("for_each"):
        if len(expect(items, list)) > limits.REPEATS:
            raise too_many(limits.REPEATS, "items", "элементов")
        marks = [
            {f"#{{{key}}}": str(part) for key, part in item.items()} if isinstance(item, dict) else {"#": str(item)}
            for item in items
        ]
        if any("#" in part for mark in marks for part in mark.values()):
            raise FormatError("an item may not hold a #", "элемент не может содержать знак #")
        return marks


def _fill(value: Any, marks: Marks) -> Any:
    if isinstance(value, dict):
        return {_fill(key, marks): _fill(item, marks) for key, item in value.items()}
    if isinstance(value, list):
        return [_fill(item, marks) for item in value]
    if isinstance(value, str):
        for mark, part in marks.items():
            if len(value) + value.count(mark) * len(part) > limits.FORMULA_CHARACTERS * 2:
                raise too_many(limits.FORMULA_CHARACTERS * 2, "characters in a repeated text", "знаков в повторе")
            value = value.replace(mark, part)
    return value
