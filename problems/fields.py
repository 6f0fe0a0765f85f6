"""Reading an author's TOML with errors that name the field."""

import difflib
import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import tomli

from problems import limits
from problems.decoding import decode_text
from problems.errors import FormatError, InputError, at
from problems.text import Text
from problems.units import Kind, Unit, parse_unit

T = TypeVar("T")
Default = TypeVar("Default")
NAME = re.compile(r"[^\W\d_]\w{0,39}")
OPTION_ID = re.compile(r"[A-Za-z0-9][\w.-]{0,59}")

_TYPE_NAMES = {
    str: Text("text in quotes", "текст в кавычках"),
    bool: Text("true or false", "true или false"),
    int: Text("a whole number", "целое число"),
    float: Text("a number", "число"),
    list: Text("a list", "список"),
    dict: Text("a table of keys and values", "таблица ключей и значений"),
}


def parse_toml(source: str | bytes, longest: int = limits.FILE_CHARACTERS) -> dict[str, Any]:
    """The one reader of TOML. Bytes may be in any encoding that `decode_text` knows. Raises `FormatError`."""
    if len(source) > longest:
        raise too_many(longest, "characters", "знаков")
    try:
        return tomli.loads(decode_text(source) if isinstance(source, bytes) else source.removeprefix("\ufeff"))
    except InputError as error:
        raise FormatError(error.cause.en, error.cause.ru) from None
    except tomli.TOMLDecodeError as error:
        place = f"строка {error.lineno}, позиция {error.colno}"
        raise FormatError(f"not valid TOML: {error}", f"ошибка в синтаксисе TOML ({place}): {error.msg}") from None
    except (ValueError, RecursionError):
        raise FormatError(
            "a value is too long or too deeply nested", "значение слишком длинное или вложенное"
        ) from None


def too_many(limit: int, en: str, ru: str) -> FormatError:
    return FormatError(f"more than {limit} {en}", f"больше {limit} {ru}")


def unknown(name: str, known: Iterable[str], en: str, ru: str, meant: str = "") -> FormatError:
    """A misspelt name, with what was `meant`, or else the nearest match."""
    by_lower = {candidate.lower(): candidate for candidate in known}
    nearest = (
        [meant] if meant else [by_lower[match] for match in difflib.get_close_matches(name.lower(), by_lower, n=1)]
    )
    return FormatError(
        f"unknown {en} “{name}”" + "".join(f"; did you mean “{match}”?" for match in nearest),
        f"{ru} «{name}» не существует" + "".join(f"; возможно, имелось в виду «{match}»" for match in nearest),
    )


def expect(value: Any, wanted: type[T]) -> T:
    if wanted is float and type(value) is int and abs(value) < 1e300:
        value = float(value)
    if type(value) is not wanted or (isinstance(value, float) and math.isnan(value)):
        raise FormatError(f"must be {_TYPE_NAMES[wanted].en}", f"здесь нужно указать {_TYPE_NAMES[wanted].ru}")
    return value


def check_name(name: str) -> str:
    if not NAME.fullmatch(name):
        raise FormatError(
            f"“{name}” is not a name: use letters, digits and _, and begin with a letter",
            f"«{name}» не годится как имя: нужны буквы, цифры и _, первой должна идти буква",
        )
    return name


def check_option_id(option: Any) -> str:
    if not OPTION_ID.fullmatch(expect(option, str)):
        raise FormatError(
            f"“{option}” is not an id: use Latin letters, digits and hyphens",
            f"«{option}» не годится как идентификатор: нужны латинские буквы, цифры и дефисы",
        )
    return str(option)


def read_text(value: Any) -> Text:
    """A plain string serves both languages."""
    if isinstance(value, str):
        return Text(value.strip(), value.strip())
    with Fields(value) as fields:
        return Text(fields.get("en", str, "").strip(), fields.get("ru", str, "").strip())


class Fields:
    """One TOML table. Leaving its `with` block refuses any key that nobody asked for."""

    def __init__(self, table: Any) -> None:
        self._table: Mapping[str, Any] = expect(table, dict)
        self._asked: set[str] = set()

    def __enter__(self) -> "Fields":
        return self

    def __exit__(self, error_type: object, *_: object) -> None:
        if error_type is None:
            self.refuse_unknown()

    def __contains__(self, key: str) -> bool:
        self._asked.add(key)
        return key in self._table

    def refuse_unknown(self) -> None:
        for key in self._table:
            if key not in self._asked:
                raise unknown(key, self._asked, "key", "ключа")

    def raw(self, key: str) -> Any:
        if key not in self:
            error = FormatError(f"“{key}” is missing", f"не задано поле «{key}»")
            error.missing = (key,)
            raise error
        return self._table[key]

    def need(self, key: str, wanted: type[T] | Callable[[Any], T]) -> T:
        """`wanted` is the value's type, or a function that reads it."""
        value = self.raw(key)
        with at(key):
            return expect(value, wanted) if isinstance(wanted, type) else wanted(value)

    def get(self, key: str, wanted: type[T] | Callable[[Any], T], default: Default) -> T | Default:
        return self.need(key, wanted) if key in self else default

    def positive(self, key: str) -> float | None:
        if key not in self:
            return None
        number = self.need(key, float)
        if not 0 < number < math.inf:
            with at(key):
                raise FormatError("must be above zero", "нужно число больше нуля")
        return number

    def one_of(self, key: str, allowed: Iterable[str], default: str) -> str:
        value = self.get(key, str, default)
        if value not in allowed:
            with at(key):
                raise unknown(value, allowed, "value", "значения")
        return value

    def text(self, key: str, *, required: bool = False) -> Text:
        if key not in self and not required:
            return Text()
        value = self.raw(key)
        with at(key):
            return read_text(value)

    def items(self, key: str) -> list[Any]:
        """A list, where a lone item may stand for a list of one."""
        value = self.raw(key) if key in self else []
        return value if isinstance(value, list) else [value]

    def options(self, key: str = "options") -> dict[str, Text]:
        table = self.get(key, dict, {})
        with at(key):
            return {check_option_id(option): read_text(label) for option, label in table.items()}

    def unit(self) -> Unit:
        """The `unit` key, with the `kind` where the unit does not imply it."""
        text = self.get("unit", str, "")
        with at("unit"):
            unit = parse_unit(text)
        kind = self.one_of("kind", [kind.value for kind in Kind], unit.kind)
        with at("kind"):
            unit = unit.of_kind(Kind(kind)) if kind != unit.kind else unit
        is_stated = self.get("unit_stated", bool, False)
        with at("also_in"):
            return unit.with_leeway([expect(other, str) for other in self.items("also_in")], is_stated=is_stated)
