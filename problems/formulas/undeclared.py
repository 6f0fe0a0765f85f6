"""What to tell an author whose formula has a letter that the problem does not declare."""

import re

from problems.errors import FormatError
from problems.formulas.scope import Scope
from problems.formulas.syntax import unreadable

_UNITS_AND_OPTIONS = re.compile(r"\[[^\[\],]*\]|'[^']*'")
_LONE_LETTER = re.compile(r"(?<![\w.])(?:\d+\.?\d*)?([^\W\d_])(?![\w.(])")
_TAKES_VARIABLE = re.compile(r"\b(?:diff|integrate|at|roots|real_roots|charpoly|with_initial)\(")


def undeclared(name: str, text: str) -> FormatError | None:
    """None unless the formula shows what the name was meant to be."""
    if name in ("e", "е") and re.search(rf"{name} *(?:\^|\*\*)", text):
        return FormatError(
            "“e” is not declared: write a power of e as exp(x)", "имя «e» не задано: степень числа e пишите как exp(x)"
        )
    if (call := _TAKES_VARIABLE.search(text)) and re.search(rf"[,;] *{re.escape(name)} *[,;)]", text[call.end() :]):
        return FormatError(
            f"the variable “{name}” is not declared: add it under “More settings”, “Variables” ([variable] in a file)",
            f"переменная «{name}» не задана: добавьте её в «Другие настройки», «Переменные» (в файле — [variable])",
        )
    return None


def with_undeclared_letter(error: FormatError, text: str, scope: Scope) -> FormatError:
    """The editor puts the `*` of `2k` in only if k is declared, so an unreadable formula may have that as its cause."""
    if error.cause != unreadable(text).cause:
        return error
    letters = [each for each in _LONE_LETTER.findall(_UNITS_AND_OPTIONS.sub(" ", text)) if each not in scope.names]
    if not letters:
        return error
    return next(filter(None, (undeclared(letter, text) for letter in letters)), None) or FormatError(
        f"{error.cause.en}. If “{letters[0]}” is not a unit, add it to the givens or under “Variables”",
        f"{error.cause.ru}. Если «{letters[0]}» — не единица, добавьте это имя в исходные данные или в «Переменные»",
    )
