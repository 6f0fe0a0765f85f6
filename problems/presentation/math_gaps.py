"""A variant's givens put into the mathematics of an author's text."""

import re
from dataclasses import replace

from problems.formulas.nodes import Values
from problems.gaps import MATH_GAP, TEXT_GAP
from problems.presentation.mathml import upright
from problems.presentation.wording import Wording
from problems.text import Text

# With `\term`, what it multiplies: a pair of braces that may hold two more levels.
_GAP = re.compile(MATH_GAP.pattern + r"(?P<braced>\{(?P<factor>(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\})?")
_OPENS = re.compile(r"(?:[$=(\[{&<>,]|\\\\)\s*$")
_CLOSES = re.compile(r"\s*(?:[$=)\]}&<>,]|\\\\|\\right)")
_OPERATOR = re.compile(r"(?:[-+]|\\cdot|\\times)\s*$")
_ONE = upright("1")


def with_values_in_math(text: Text, words: Wording, values: Values) -> str:
    source = text[words.lang]
    if not MATH_GAP.search(source):
        return source
    return TEXT_GAP.sub(lambda match: match[0] if match[1] else _filled(match[0], words, values), source)


def _filled(latex: str, words: Wording, values: Values) -> str:
    done, position = "", 0
    while gap := _GAP.search(latex, position):
        done += latex[position : gap.start()]
        is_term = gap["how"] == "term"
        position = gap.start("braced") if gap["braced"] and not is_term else gap.end()
        if (given := words.problem.givens.get(gap["name"])) is None:
            done += latex[gap.start() : position]
            continue
        shown = words.latex_value(replace(given, direction=None), values[given.name], with_unit=gap["how"] == "val")
        if is_term:
            factor = _filled(gap["factor"] or "", words, values)
            done += _term(shown, values[given.name] == 0, factor, done, latex[position:])
        else:
            is_base = latex[position:].lstrip().startswith("^")
            has_unit = gap["how"] == "val" and bool(given.unit.text)
            is_signed = shown.startswith("-") and (is_base or _OPERATOR.search(done[-20:]))
            done += rf"\left({shown}\right)" if is_signed or (is_base and has_unit) else f"{{{shown}}}"
    return done + latex[position:]


def _term(number: str, is_zero: bool, factor: str, before: str, after: str) -> str:
    """`+ 2y`, `- y`, or nothing at all."""
    is_first = bool(_OPENS.search(before[-20:]))
    if is_zero:
        return "0" if is_first and _CLOSES.match(after) else ""
    size = number.removeprefix("-")
    sign = "-" if size != number else "" if is_first else "+"
    return f"{sign} {'' if factor and size == _ONE else size} {factor}"
