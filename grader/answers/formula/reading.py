"""One typed formula, read for one step. Reading knows the step's symbols, and never its key."""

import math
import re
from dataclasses import dataclass

from grader.answers.formula import causes
from grader.answers.formula.characters import plain_signs
from grader.answers.formula.dimensions import dimension_fault
from grader.answers.formula.equality import same_values
from grader.answers.formula.grammar import parse
from grader.answers.formula.sampling import depends_on, points_for
from grader.answers.formula.symbols import Symbols
from grader.answers.formula.typesetting import as_latex, as_text
from grader.reading import Status
from problems.formulas.nodes import FAILURES, Name, Node, Values
from problems.text import NO_TEXT, Text
from problems.typed.causes import MAX_LENGTH, TOO_LONG, UnreadableError
from problems.units import Dimension

_LEAD_IN = re.compile(r"(?:(?:the |my |final |мой )*(?:answer|ans|ответ|формула|formula)\b(?: is)? ?:?) ?", re.I)
_WORD = r"\\?[^\W\d](?:[\w'\u0300-\u036f]|\{[^{}]*\}|(?<=_)\(\w+\))*+"
_NAME = re.compile(rf"(?:|∫.*|(?:[^\W\d_]{{3,}}:? )*(?:Δ )?{_WORD} ?(?:\([\w,; ]*\))?|d\S*/d\S+|\\frac ?\{{d.*\}})")


@dataclass(frozen=True, slots=True)
class FormulaReading:
    """`node` is None for blank and unreadable text."""

    status: Status
    symbols: Symbols
    node: Node | None = None
    cause: Text = NO_TEXT

    def read_as(self, lang: str) -> str | None:
        return as_text(self.node, self.symbols, lang) if self.node else None

    def latex(self, lang: str) -> str | None:
        return as_latex(self.node, self.symbols, lang) if self.node else None

    def value_at(self, values: Values) -> float | None:
        """From SI values by name, in SI. None where the formula has no real value."""
        try:
            value = self.node.compile()(values) if self.node else None
            return float(value) if value is not None and math.isfinite(value) else None
        except FAILURES:
            return None

    def dimension_fault(self, wanted: Dimension | None = None) -> Text:
        """Why its dimensions are impossible, or not those wanted; empty if they are in order."""
        return dimension_fault(self.node, self.symbols, wanted) if self.node else NO_TEXT

    def is_constant(self) -> bool:
        """By its values, so `5 + x - x` is one."""
        return self.node is not None and not depends_on(self.node, self.symbols)

    def is_lone_symbol(self) -> bool:
        """By its values, so `2x/2` is one."""
        names = depends_on(self.node, self.symbols) if self.node else []
        if self.node is None or len(names) != 1:
            return False
        lone = Name(names[0])
        return same_values(self.node, lone, points_for(lone, self.symbols))


def read_formula(typed: str, symbols: Symbols, lang: str) -> FormulaReading:
    """Never raises."""
    try:
        if len(typed) > MAX_LENGTH and not typed.isspace():
            raise UnreadableError(TOO_LONG)
        if not (text := plain_signs(typed)):
            return FormulaReading(Status.BLANK, symbols)
        return FormulaReading(Status.QUANTITY, symbols, parse(_without_name(text), symbols, lang))
    except UnreadableError as error:
        return FormulaReading(Status.UNREADABLE, symbols, cause=error.cause)


def _without_name(text: str) -> str:
    """`Ответ: y'(x) = 2x.` is `2x`. An equation such as `v^2 = 2gh` is not a name and a formula."""
    if lead_in := _LEAD_IN.match(text):
        text = text[lead_in.end() :]
    *names, formula = text.replace(":=", "=").split("=")
    if not all(_NAME.fullmatch(name.strip()) for name in names):
        raise UnreadableError(causes.NOT_ONE_FORMULA)
    return formula.rstrip(" .,;").lstrip()
