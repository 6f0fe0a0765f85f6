"""Symbols, values and units in one language."""

import re
from dataclasses import dataclass, replace
from typing import Any

from markupsafe import Markup

from problems.formulas.variables import Variable
from problems.model import Problem, Quantity
from problems.numbers import THIN_SPACE, format_number, format_places, last_place, split_number
from problems.presentation.markup import rich_text
from problems.presentation.mathml import to_mathml, upright
from problems.spellings import unit_label
from problems.tables import Column
from problems.text import Text
from problems.units import NO_UNIT, Unit
from problems.values.kind import Pen
from problems.values.numbers import in_unit

ALL_DIGITS = 8
RESULT_DIGITS = 4
NO_BREAK = "\u00a0"

_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|chi|psi|omega"
    "|Gamma|Delta|Theta|Lambda|Sigma|Phi|Psi|Omega"
)
_USUAL = {"lam": r"\lambda", "eps": r"\varepsilon", "phi": r"\varphi", "re": r"\mathrm{Re}", "pr": r"\mathrm{Pr}"}
_USUAL |= {f"d{letter}": rf"\Delta {letter}" for letter in "ptTh"}


def symbol_from_name(name: str) -> str:
    """`alpha_2` is α₂ and `t_wall` is t with an upright subscript."""
    head, *tail = name.split("_")
    if _GREEK.fullmatch(head):
        head = "\\" + head
    elif len(head) > 1:
        head = _USUAL.get(head) or upright(head)
    return f"{head}_{{{upright(','.join(tail))}}}" if tail else head


def goes_by_label(column: Column) -> bool:
    """A column named by a word has no symbol of its own, and the word would be in one language only."""
    is_word = symbol_from_name(column.name).startswith(r"\text")
    return bool(column.label) and not column.symbol and (is_word or bool(column.options))


@dataclass(frozen=True, slots=True)
class Wording:
    problem: Problem
    lang: str

    def say(self, en: str, ru: str) -> str:
        return ru if self.lang == "ru" else en

    def math(self, latex: str, *, display: bool = False) -> Markup:
        return to_mathml(latex, display=display)

    def prose(self, text: Text | str) -> Markup:
        """An author's text."""
        return rich_text(text, self.lang)

    def symbol(self, name: str, written: Text | None = None) -> str:
        if written is None and (name in self.problem.steps or name in self.problem.givens):
            written = self.problem.quantity(name).symbol
        elif written is None and isinstance(variable := self.problem.scope.names.get(name), Variable):
            written = variable.symbol
        return written[self.lang] if written else symbol_from_name(name)

    def unit(self, unit: Unit) -> str:
        return unit_label(unit, self.lang, self.problem.spellings)

    def amount(self, value: float, unit: Unit, digits: int = ALL_DIGITS) -> str:
        """An SI value in the unit, as text."""
        label = self.unit(unit)
        number = format_number(in_unit(value, unit), self.lang, digits)
        return number + label if label in ("", "°") else number + NO_BREAK + label

    def value(self, quantity: Quantity | Column, value: Any, digits: int = ALL_DIGITS) -> str:
        if isinstance(quantity, Column):
            return quantity.options[value][self.lang] if quantity.options else self.amount(value, quantity.unit, digits)
        return self._shown(quantity, value, self.pen(quantity.unit, digits))

    def latex_value(self, quantity: Quantity, value: Any, digits: int = ALL_DIGITS, with_unit: bool = True) -> str:
        pen = self.pen(quantity.unit, digits, is_latex=True)
        return self._shown(quantity, value, pen if with_unit else replace(pen, unit=""))

    def pen(self, unit: Unit, digits: int, is_latex: bool = False) -> Pen:
        if is_latex:
            return Pen(self.lang, True, lambda x: self.latex_amount(x, NO_UNIT, digits), upright, self.latex_unit(unit))
        label = self.unit(unit)
        after = label if label in ("", "°") else NO_BREAK + label
        return Pen(self.lang, False, lambda x: format_number(x, self.lang, digits), str, after)

    def _shown(self, quantity: Quantity, value: Any, pen: Pen) -> str:
        if digits := quantity.significant_digits:
            pen = replace(pen, number=lambda number: _to_digits(number, digits, pen))
        if quantity.direction is None or not value:
            return quantity.value_kind.show(value, quantity, pen)
        sense = pen.words(f" ({quantity.direction.of(value).label[self.lang]})")
        return quantity.value_kind.show(abs(value), quantity, pen) + sense

    def latex_amount(self, value: float, unit: Unit, digits: int = ALL_DIGITS) -> str:
        mantissa, exponent = split_number(in_unit(value, unit), self.lang, digits)
        sign = "-" if mantissa.startswith("−") else ""
        number = sign + upright(mantissa.removeprefix("−").replace(THIN_SPACE, ""))
        return number + (rf"\cdot 10^{{{exponent}}}" if exponent else "") + self.latex_unit(unit)

    def latex_unit(self, unit: Unit) -> str:
        label = self.unit(unit)
        if re.fullmatch(r"1/°?[^\W\d²³]+", label):  # after a number, the 1 would read as its last digit
            return rf"\,{upright(label[2:])}^{{-1}}"
        if label.count("/") == 1 and "(" in label:  # a long unit takes less width as a small fraction
            above, below = (upright(side.removeprefix("(").removesuffix(")")) for side in label.split("/"))
            return rf"\,\tfrac{{{above}}}{{{below}}}"
        return ("" if label == "°" else r"\,") + upright(label) if label else ""


def _to_digits(number: float, digits: int, pen: Pen) -> str:
    """Just so many digits: 2.50 keeps its zero, and 1200 to two digits is 1.2·10³."""
    place = last_place(number, digits)
    power = 0 if -ALL_DIGITS <= place <= 0 else place + digits - 1
    mantissa = pen.words(format_places(number / 10.0**power, pen.lang, power - place))
    return mantissa + pen.power_of_ten(power)
