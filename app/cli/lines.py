"""JSON Lines in and out, and plain tables for people."""

import argparse
import codecs
import io
import json
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, cast

from problems.errors import InputError
from problems.text import Lang

Line = dict[str, Any]
MAX_LINE_LENGTH = 1_000_000

_encode = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode
_decode = json.JSONDecoder().decode


def add_file_argument(parser: argparse.ArgumentParser, holding: str) -> None:
    parser.add_argument("file", metavar="FILE", help=f"{holding}; - for standard input")


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON Lines instead of a table")


def print_line(line: Mapping[str, Any]) -> None:
    sys.stdout.write(_encode(line) + "\n")


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    cells = [["" if cell is None else str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def open_bytes(name: str) -> io.BufferedReader:
    if name == "-":
        return io.BufferedReader(cast(io.RawIOBase, sys.stdin.buffer))
    try:
        return Path(name).open("rb")
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}", f"не удалось прочитать {name}") from error


def run_batch(name: str, answer: Callable[[Line], Line]) -> int:
    """Print one line for each input line. A line that fails gives its error, and the rest go on."""
    status = 0
    for text in _text_lines(name):
        try:
            print_line(answer(_parse(text)))
        except InputError as error:
            print_line({"error": str(error)})
            status = 1
    return status


def text_field(line: Line, name: str) -> str:
    if not isinstance(text := line.get(name), str):
        raise InputError(f'"{name}" must be a string', f"поле «{name}» должно быть строкой")
    return text


def values_field(line: Line, name: str) -> dict[str, str]:
    """An object of names and texts. A JSON number counts as its text, and null as left out."""
    values = line.get(name)
    if not isinstance(values, dict) or any(isinstance(value, dict | list | bool) for value in values.values()):
        raise InputError(f'"{name}" must be an object of strings', f"поле «{name}» должно быть объектом со строками")
    return {key: str(value) for key, value in values.items() if value is not None}


def lang_field(line: Line) -> Lang:
    lang = line.get("lang") or "en"
    if lang not in ("en", "ru"):
        raise InputError('"lang" must be "en" or "ru"', "поле «lang» должно быть «en» или «ru»")
    return "ru" if lang == "ru" else "en"


def _text_lines(name: str) -> Iterator[str]:
    stream = open_bytes(name)
    # PowerShell's `>` writes UTF-16.
    is_utf16 = stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    with io.TextIOWrapper(stream, "utf-16" if is_utf16 else "utf-8-sig", errors="surrogateescape") as lines:
        yield from (text for text in lines if text.strip())


def _parse(text: str) -> Line:
    if len(text) > MAX_LINE_LENGTH:
        raise InputError(f"the line is over {MAX_LINE_LENGTH} characters", f"строка длиннее {MAX_LINE_LENGTH} знаков")
    try:
        text.encode()
        line = _decode(text)
    except UnicodeEncodeError:
        raise InputError("the line is not UTF-8; save the file as UTF-8", "строка не в кодировке UTF-8") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"the line is not JSON: {error}", f"строка не является JSON: {error}") from None
    if not isinstance(line, dict):
        raise InputError("the line must be a JSON object", "строка должна быть объектом JSON")
    return line
