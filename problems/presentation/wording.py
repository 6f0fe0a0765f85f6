"""Symbols, values and units in one language."""

import re
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from problems.model import Problem, Quantity
from problems.numbers import THIN_SPACE, format_number, split_number
from problems.presentation.markup import rich_text
from problems.presentation.mathml import to_mathml, upright
from problems.spellings import unit_label
from problems.tables import Column
from problems.text import Text
from problems.units import Unit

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
        return written[self.lang] if written else symbol_from_name(name)

    def unit(self, unit: Unit) -> str:
        return unit_label(unit, self.lang, self.problem.spellings)

    def amount(self, value: float, unit: Unit, digits: int = ALL_DIGITS) -> str:
        """An SI value in the unit, as text."""
        label = self.unit(unit)
        number = format_number(_in_unit(value, unit), self.lang, digits)
        return number + label if label in ("", "°") else number + NO_BREAK + label

    def value(self, quantity: Quantity | Column, value: Any, digits: int = ALL_DIGITS) -> str:
        return quantity.options[value][self.lang] if quantity.options else self.amount(value, quantity.unit, digits)

    def latex_amount(self, value: float, unit: Unit, digits: int = ALL_DIGITS) -> str:
        mantissa, exponent = split_number(_in_unit(value, unit), self.lang, digits)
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


def _in_unit(value: float, unit: Unit) -> float:
    return round(unit.from_si(value), 9) if unit.offset else unit.from_si(value)
