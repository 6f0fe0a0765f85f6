"""Writing TOML as an author would: a line for each language, given and option, which reads well in a diff."""

from collections.abc import Iterator, Mapping
from typing import Any

import tomli_w

_WIDTH = 120
_NAMED_SECTIONS = ("constant", "function", "table", "system", "repeat")
_LISTED_SECTIONS = ("step", "plot")
_PLAIN_SECTIONS = ("given", "figure", "units")


def write_problem(document: Mapping[str, Any]) -> str:
    """Any document reads back the same, whether or not it is a valid problem."""
    head, sections = {}, []
    for name, value in document.items():
        if name in _LISTED_SECTIONS and isinstance(value, list) and _are_tables(value):
            sections += [f"[[{name}]]\n{write_keys(entry, _WIDTH)}" for entry in value]
        elif name in _NAMED_SECTIONS and isinstance(value, dict) and _are_tables(list(value.values())):
            sections += [f"[{name}.{_key(own)}]\n{write_keys(entry, _WIDTH)}" for own, entry in value.items()]
        elif name in _PLAIN_SECTIONS and isinstance(value, dict):
            sections.append(f"[{name}]\n" + "".join(f"{_key(own)} = {_inline(part)}\n" for own, part in value.items()))
        else:
            head[name] = value
    return "\n".join([write_keys(head, _WIDTH), *sections]).lstrip()


def write_keys(table: Mapping[str, Any], width: int = 0) -> str:
    """A table or a list of tables stays on one line only if that fits the width."""
    return "".join(_lines(table, "", width))


def _lines(table: Mapping[str, Any], path: str, width: int) -> Iterator[str]:
    for key, value in table.items():
        name = path + _key(key)
        line = f"{name} = {_inline(value)}\n"
        if len(line) > width and isinstance(value, dict) and value:
            yield from _lines(value, f"{name}.", width)
        elif len(line) > width and isinstance(value, list) and any(isinstance(entry, dict | list) for entry in value):
            yield f"{name} = [\n" + "".join(f"  {_inline(entry)},\n" for entry in value) + "]\n"
        else:
            yield line


def _are_tables(entries: list[Any]) -> bool:
    return bool(entries) and all(isinstance(entry, dict) for entry in entries)


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_inline(part)}" for key, part in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")


def _key(key: str) -> str:
    return tomli_w.dumps({key: 0}).removesuffix(" = 0\n")
