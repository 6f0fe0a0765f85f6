"""Formulas in the notation of paper and spreadsheets, rewritten in the formula language.

What could be meant in two ways, such as `w^2 / 2g`, is left as it is for the check to refuse.
"""

import keyword
import re
from collections.abc import Collection
from itertools import accumulate, pairwise

from problems import limits
from problems.formulas import calculus
from problems.formulas.functions import FUNCTIONS
from problems.values.kinds import OPERATIONS

# Brackets whose contents are parted by commas or semicolons hold a list.
UNIT_IN_BRACKETS = r"\[(?:[^\[\],;]|(?<=\d),(?=\d))*\]"
_CALLED = {*FUNCTIONS, *OPERATIONS, *calculus.ARGUMENTS}
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(rf"\s+|{UNIT_IN_BRACKETS}|'[^']*'|{_NUMBER}|{_NAME}|\*\*|[<>=!]=|.")
_DEGREES = re.compile(rf"(?<![\w.])({_NUMBER}) ?°(?: ?([CС])\b)?")
_ROOT = re.compile(rf"√ *(?:({_NUMBER}|{_NAME}(?:\.{_NAME})?)(?![\w.(])|(?=\())")
# Nobody means more than a full turn in radians.
_BARE_ANGLE = re.compile(r"\b((?i:sin|cos|tan|tg))\( *((?:[7-9]|[1-9]\d+)(?:\.\d+)?) *\)")
_POWER_OF_E = re.compile(r"(?<![\w.])(?P<factor>\d+\.?\d*)?[eе] *(?:\^|\*\*) *")
_LONE_POWER = re.compile(rf"[-−]?{_NAME}(?= *(?:[-−+),]|$))")
_BARS = re.compile(r"\|([^|]+)\|")
_LEFT_SIDE = re.compile(rf"^\s*(?:{_NAME}\s*)?=(?!=)\s*")
_FUNCTIONS = {name: name for name in FUNCTIONS} | {
    "tg": "tan",
    "arctg": "atan",
    "arctan": "atan",
    "arcsin": "asin",
    "arccos": "acos",
    "sh": "sinh",
    "ch": "cosh",
    "th": "tanh",
    "корень": "sqrt",
    "мин": "min",
    "макс": "max",
}
_SIGNS = {":": "/", "÷": "/", "–": "-", "∙": "*", "⋅": "*", "=": "=="}
_WORDS = {"и": "and", "или": "or", "не": "not"}
_LOOK_ALIKES = str.maketrans("АВЕКМНОРСТХаеорсухк", "ABEKMHOPCTXaeopcyxk")


def without_left_side(text: str) -> str:
    """`M = F * L` and a spreadsheet's `= F * L`."""
    return _LEFT_SIDE.sub("", text)


def is_reaction(text: str) -> bool:
    """A chemical equation has a notation of its own."""
    return "->" in text or "→" in text


def rewrite(text: str, names: Collection[str], formulas: Collection[str] = ()) -> str:
    """`names` are the author's own, which win over any other reading. `formulas` are those that take arguments."""
    if len(text) > limits.FORMULA_CHARACTERS or is_reaction(text):
        return text
    text = _DEGREES.sub(lambda match: f"{match[1]} [{'degC' if match[2] else 'deg'}]", text)
    text = _BARE_ANGLE.sub(r"\1(\2 [deg])", text)
    text = _ROOT.sub(lambda match: f" sqrt({match[1]})" if match[1] else " sqrt", text)
    text = _with_exp(text, names)
    tokens = _TOKEN.findall(_BARS.sub(r" abs(\1)", text) if text.count("|") == 2 else text)
    tokens = [_spelt(token, after, names) for token, after in pairwise([*tokens, ""])]
    return "".join(_with_products(tokens, {*names, "pi", "g", "j"}, formulas)).strip()


def _with_exp(text: str, names: Collection[str]) -> str:
    """`e^(a b)` and `e^-a`. Not `e^a b`, whose power may end in two places, or `2e^-3`, which may be 0.002."""
    if {"e", "е"} & set(names):
        return text
    for match in reversed(list(_POWER_OF_E.finditer(text))):
        rest = text[match.end() :]
        if rest.startswith("("):
            depths = accumulate((sign == "(") - (sign == ")") for sign in rest)
            end = next((place for place, depth in enumerate(depths, 1) if not depth), 0)
            power = rest[1 : end - 1] if end else ""
        else:
            lone = _LONE_POWER.match(rest)
            end, power = (lone.end(), lone[0]) if lone else (0, "")
        if re.search(_NAME, power) and not rest[end:].lstrip().startswith(("^", "**")):
            text = f"{text[: match.start()]}{match['factor'] or ''}exp({power}){rest[end:]}"
    return text


def _spelt(token: str, after: str, names: Collection[str]) -> str:
    if token in names or not token.isidentifier():
        return _SIGNS.get(token, token)
    if after == "(" and token.lower() in _FUNCTIONS:
        return _FUNCTIONS[token.lower()]
    look = token.translate(_LOOK_ALIKES)
    twins = [name for name in names if len(name) == len(look) and name.translate(_LOOK_ALIKES) == look]
    return twins[0] if len(twins) == 1 else _WORDS.get(token, token)


def _with_products(tokens: list[str], names: Collection[str], formulas: Collection[str]) -> list[str]:
    """`2 a (b + c)` gets its signs, but not after a `/` of the same term."""
    written: list[str] = []
    last, is_below = "", [False]
    for token, after in pairwise([*tokens, ""]):
        if token.isspace():
            written += [] if last == "(" else [" "]
            continue
        ends_value = last in names or last == ")" or last.endswith("]") or re.fullmatch(_NUMBER, last)
        # `min(a, b)` is a call even if the author has a quantity of that name.
        is_call = last in _CALLED or last in formulas
        begins_value = token in names or token in FUNCTIONS or (token == "(" and not is_call)
        begins_value |= token in _CALLED and after == "("
        if ends_value and begins_value and not is_below[-1]:
            written.append("* " if written[-1].isspace() else "*")
        if token == "(":
            is_below.append(False)
        elif token == ")":
            is_below = is_below[:-1] or [False]
        elif token in ("/", "+", ",", "<", ">", "<=", ">=", "==") or keyword.iskeyword(token):
            is_below[-1] = token == "/"
        elif token == "-" and ends_value:
            is_below[-1] = False
        written.append(last := token)
    return written
