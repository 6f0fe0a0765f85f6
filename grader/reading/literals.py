"""One written number: its digits, separators and power of ten."""

import re
from typing import NamedTuple

from grader.reading import causes
from grader.reading.causes import UnreadableError
from problems.text import Text

LITERAL = r"""
    (?P<digits>
        (?: [1-9][0-9]{0,2}(?:[ ][0-9]{3})+(?![0-9]) | [0-9]+ | (?=[.,][0-9]) )
        (?: [.,] (?: 000(?:[ ][0-9]{3})*[ ][0-9]{1,3}(?![0-9^/]) | [0-9]{3}(?:[ ][0-9]{3})+(?![0-9]) | [0-9]+ ) )*+
    )
    (?: \.?[ ]?[eEеЕ][ ]?(?P<exponent>[-+]?[ ]?[0-9]+) (?![.,]?[0-9]) )?
"""
_ENGLISH_GROUPS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?")
_DECIMAL_OR_GROUP = re.compile(r"[1-9][0-9]*,[0-9]{3}")


class Number(NamedTuple):
    """A number as typed. Arithmetic has a value only, because its digits say nothing of rounding.

    `1200` has 4 `digits`, of which 2 are `open_zeros`: they may be significant, or only hold the place.
    """

    value: float
    last_digit: float = 0.0
    digits: int = 0
    open_zeros: int = 0

    @property
    def is_arithmetic(self) -> bool:
        return not self.digits


def read_literal(digits: str, exponent: str | None, lang: str) -> Number:
    """From the two groups of `LITERAL`."""
    if "," in digits:
        digits = _settle_commas(digits, lang)
    whole, _, fraction = digits.replace(" ", "").partition(".")
    if "." in fraction:
        raise UnreadableError(causes.BROKEN_NUMBER)
    significant = (whole + fraction).lstrip("0")
    power = (int(exponent.replace(" ", "")) if exponent else 0) - len(fraction)
    open_zeros = 0 if fraction else len(significant) - len(significant.rstrip("0"))
    return Number(float(f"0{significant}e{power}"), float(f"1e{power}"), len(significant) or 1, open_zeros)


def _settle_commas(digits: str, lang: str) -> str:
    if lang != "ru":
        if _DECIMAL_OR_GROUP.fullmatch(digits):
            raise causes.ambiguous(Text(digits.replace(",", mark)) for mark in ("", "."))
        if _ENGLISH_GROUPS.fullmatch(digits):
            return digits.replace(",", "")
    return digits.replace(",", ".")
