"""Readers of the values in a question's file, for `Fields.need` and `Fields.get`."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

from problems.errors import FormatError, at
from problems.fields import Fields
from problems.text import Text

MAX_TEXT_LENGTH = 20_000
MAX_ENTRIES = 100
LARGEST = 1e300

_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")
T = TypeVar("T")


def fault(key: str, en: str, ru: str) -> FormatError:
    error = FormatError(en, ru)
    error.place = (key,)
    return error


def string(value: object, longest: int = MAX_TEXT_LENGTH) -> str:
    if not isinstance(value, str) or _NOT_TEXT.search(value):
        raise FormatError("must be text in quotes", "здесь нужен текст в кавычках")
    if len(value) > longest:
        raise FormatError(f"is over {longest} characters long", f"текст длиннее {longest} знаков")
    return value.strip()


def identifier(value: object) -> str:
    if not re.fullmatch(r"[\w.-]{1,100}", name := string(value)):
        raise FormatError(
            "must be 1 to 100 letters, digits, “-”, “_” or “.”", "нужно от 1 до 100 букв, цифр или знаков «-», «_», «.»"
        )
    return name


def one_of(names: Collection[str]) -> Callable[[object], str]:
    def read(value: object) -> str:
        if (name := string(value)) not in names:
            raise FormatError(f"must be one of: {', '.join(names)}", f"допустимы значения: {', '.join(names)}")
        return name

    return read


def text(value: object) -> Text:
    if not isinstance(value, Mapping):
        return Text(string(value), string(value))
    with Fields(value) as keys:
        return Text(keys.get("en", string, ""), keys.get("ru", string, ""))


def filled_text(value: object) -> Text:
    return _filled(text(value))


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise FormatError("must be true or false", "здесь нужно true или false")
    return value


def number(low: float = -LARGEST, high: float = LARGEST) -> Callable[[object], float]:
    def read(value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise FormatError("must be a number", "здесь нужно число")
        if not low <= value <= high:
            raise FormatError(f"must be from {low:g} to {high:g}", f"нужно число от {low:g} до {high:g}")
        return float(value)

    return read


def count(low: int, high: int) -> Callable[[object], int]:
    def read(value: object) -> int:
        if not number(low, high)(value).is_integer():
            raise FormatError("must be a whole number", "здесь нужно целое число")
        return int(number()(value))

    return read


def listed(read: Callable[[Any], T], least: int = 0) -> Callable[[object], tuple[T, ...]]:
    def read_all(value: object) -> tuple[T, ...]:
        if not isinstance(value, list | tuple):
            raise FormatError("must be a list in square brackets", "здесь нужен список в квадратных скобках")
        _check_size(len(value), least, MAX_ENTRIES)
        entries = []
        for position, entry in enumerate(value, 1):
            with at(str(position)):
                entries.append(read(entry))
        return tuple(entries)

    return read_all


def named(read: Callable[[Any], T], least: int = 0, most: int = MAX_ENTRIES) -> Callable[[Any], dict[str, T]]:
    def read_all(value: Any) -> dict[str, T]:
        keys = Fields(value)
        _check_size(len(value), least, most)
        return {string(name, 200): keys.need(name, read) for name in value}

    return read_all


def own_text(keys: Fields) -> Text:
    """The words of an option: `text`, or `en` and `ru` beside its other keys."""
    if "text" in keys:
        return keys.need("text", filled_text)
    return _filled(Text(keys.get("en", string, ""), keys.get("ru", string, "")))


def entry_keys(value: object) -> Fields:
    """The keys of an option, which may be written as its bare text."""
    return Fields(value if isinstance(value, Mapping) else {"text": value})


def _filled(words: Text) -> Text:
    if not words:
        raise FormatError("the text is empty", "текст пуст")
    return words


def _check_size(size: int, least: int, most: int) -> None:
    if not least <= size <= most:
        raise FormatError(f"must have {least} to {most} entries", f"нужно элементов: от {least} до {most}")
