"""From an author's text to Python's syntax tree, which is only ever read, never run."""

import ast
import re
import threading
import warnings

from problems import limits
from problems.errors import FormatError
from problems.fields import too_many

# Square brackets hold a unit or a place, unless a comma makes them a list.
_UNIT = re.compile(r"\[([^\[\]'\"\\,]*)\]")
_SIGNS = str.maketrans({"^": "**", "−": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "≠": "!=", "\n": " "})
_SIGNS[ord("±")] = "|"  # which binds more loosely than a sum
# Engineers call things lambda, so that one keyword is escaped. No author's name begins with an underscore.
_LAMBDA = re.compile(r"\blambda\b")
_DECIMAL_COMMA = re.compile(r"\d,\d")
# Warning filters belong to the whole process. So does the depth count of `ast.parse` in older Python 3.11 releases,
# where two threads that parse at once can get a SystemError (CPython issue 106905).
_PARSING = threading.Lock()


def read_syntax(text: str) -> ast.expr:
    if len(text) > limits.FORMULA_CHARACTERS:
        raise too_many(limits.FORMULA_CHARACTERS, "characters in a formula", "знаков в формуле")
    source = _UNIT.sub(r"['\1']", _LAMBDA.sub("_lambda", text.translate(_SIGNS))).strip()
    try:
        with _PARSING, warnings.catch_warnings(action="ignore"):
            tree = None if "#" in source or "|" in text else ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        tree = None
    if tree is None or isinstance(tree, ast.Tuple):
        raise unreadable(text)
    _check_depth(tree)
    return tree


def own_name(escaped: str) -> str:
    return "lambda" if escaped == "_lambda" else escaped


def unreadable(text: str) -> FormatError:
    if _DECIMAL_COMMA.search(text):
        return FormatError("write decimals with a point: 0.5", "дробную часть отделяйте точкой: 0.5")
    return FormatError(
        f"cannot read “{text[:80]}”: check the brackets and the * signs, and write units as 5 [m/s]",
        f"не удаётся прочитать «{text[:80]}»: проверьте скобки и знаки *, а единицы пишите так: 5 [m/s]",
    )


def _check_depth(tree: ast.AST) -> None:
    level = [tree]
    for _ in range(limits.FORMULA_DEPTH):
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    if level:
        raise too_many(limits.FORMULA_DEPTH, "levels of nesting", "уровней вложенности")
