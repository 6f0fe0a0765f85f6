"""Reading an author's keys strictly: each fault is named with its place, and no key is passed over."""

import re
from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from problems.errors import FormatError, at
from problems.text import Text

MAX_TEXT_LENGTH = 20_000
MAX_ENTRIES = 100
LARGEST = 1e300

_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")
T = TypeVar("T")
D = TypeVar("D")


class Keys:
    """One table of a file. Leaving `with` refuses the keys that nobody asked for."""

    def __init__(self, data: object) -> None:
        if not isinstance(data, Mapping):
            raise FormatError("must be a table of keys and values", "здесь нужна таблица ключей и значений")
        self._data = data
        self._asked: set[str] = set()

    def __enter__(self) -> "Keys":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if failure is None and (unknown := [key for key in self._data if key not in self._asked]):
            close = get_close_matches(unknown[0][:50], self._asked, 1)
            en, ru = (f"; did you mean “{close[0]}”?", f"; возможно, «{close[0]}»?") if close else ("", "")
            raise fault(unknown[0][:50], f"unknown key{en}", f"неизвестный ключ{ru}")

    def __contains__(self, key: str) -> bool:
        return key in self._data

    def get(self, key: str, read: Callable[[Any], T], default: D) -> T | D:
        self._asked.add(key)
        return self.need(key, read) if key in self._data else default

    def need(self, key: str, read: Callable[[Any], T]) -> T:
        self._asked.add(key)
        if key not in self._data:
            raise fault(key, "is missing", "обязательный ключ не указан")
        with at(key):
            return read(self._data[key])

    def own_text(self) -> Text:
        """The words of an option: `text`, or `en` and `ru` beside its other keys."""
        if "text" in self:
            return self.need("text", filled_text)
        return _filled(Text(self.get("en", string, ""), self.get("ru", string, "")))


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
    with Keys(value) as keys:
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
        keys = Keys(value)
        _check_size(len(value), least, most)
        return {string(name, 200): keys.need(name, read) for name in value}

    return read_all


def entry_keys(value: object) -> Keys:
    """The keys of an option, which may be written as its bare text."""
    return Keys(value if isinstance(value, Mapping) else {"text": value})


def _filled(words: Text) -> Text:
    if not words:
        raise FormatError("the text is empty", "текст пуст")
    return words


def _check_size(size: int, least: int, most: int) -> None:
    if not least <= size <= most:
        raise FormatError(f"must have {least} to {most} entries", f"нужно элементов: от {least} до {most}")
