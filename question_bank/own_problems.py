"""Finding a problem by what a command or a script calls it: a shipped id, a file's path, or `FILE#N`."""

import os
import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from problems import catalogue
from problems.errors import InputError
from problems.loading import load_problem
from problems.model import Problem
from problems.source import Source
from problems.text import Text

if TYPE_CHECKING:
    from question_bank.formats.drafts import Entry

_NO_VARIABLES = Text("this question is not a calculated one", "это не вычисляемый вопрос")
_NUMBERED = re.compile(r"(.+)#([0-9]{1,9})", re.DOTALL)


def find_problem(name: str) -> Problem:
    """Raises `InputError`. A shipped id wins over a file of the same name."""
    if name in catalogue.problem_ids():
        return catalogue.load(name)
    if not name.isprintable():
        raise InputError("the problem's name has a control character", "в имени задачи есть управляющий символ")
    if numbered := _NUMBERED.fullmatch(name):
        return load_problem(_from_questions(Path(numbered[1]), int(numbered[2])))
    if name.lower().endswith(".toml") or os.path.isfile(name):  # noqa: PTH113 (Path.is_file raises for a long name)
        return load_problem(Source.from_file(Path(name)))
    return catalogue.load(name)


def _from_questions(path: Path, number: int) -> Source:
    from question_bank.formats.reading import MAX_FILE_BYTES  # the readers are slow to import

    try:
        with path.open("rb") as stream:
            entries = _entries(stream.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}", f"не удалось прочитать {path}") from None
    if not 1 <= number <= len(entries):
        raise InputError(
            f"{path} has no question {number}; it has {len(entries)}, counted from 1",
            f"в {path} нет вопроса {number}; всего их {len(entries)}, счёт идёт с 1",
        )
    entry = entries[number - 1]
    if entry.problem is None:
        cause = entry.reason or _NO_VARIABLES
        raise InputError(f"{path}#{number}: {cause['en']}", f"{path}#{number}: {cause['ru']}")
    return entry.problem


@lru_cache(maxsize=4)
def _entries(data: bytes) -> "Sequence[Entry]":
    from question_bank.formats.reading import read_file

    return read_file(data).entries
