"""One written number: its digits, separators and power of ten."""

import re
from dataclasses import dataclass
from functools import lru_cache

from problems.text import Text
from problems.typed import causes
from problems.typed.causes import UnreadableError

LITERAL = r"""
    (?P<digits>
        (?: [1-9][0-9]{0,2}(?:[ ][0-9]{3})+(?![0-9]) | [0-9]+ | (?=[.,][0-9]) )
        (?: [.,] (?: 000(?:[ ][0-9]{3})*[ ][0-9]{1,3}(?![0-9^/]) | [0-9]{3}(?:[ ][0-9]{3})+(?![0-9]) | [0-9]+ ) )*+
    )
    (?: \.?[ ]?[eEеЕ][ ]?(?P<exponent>[-+]?[ ]?[0-9]+) (?![.,]?[0-9]) )?
"""
_ENGLISH_GROUPS = re.compile(r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]+)?")
_DECIMAL_OR_GROUP = re.compile(r"[1-9][0-9]*,[0-9]{3}")


@dataclass(slots=True)
class Number:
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

    def __neg__(self) -> "Number":
        return Number(-self.value, self.last_digit, self.digits, self.open_zeros)


def read_literal(digits: str, exponent: str | None, lang: str) -> Number:
    """From the two groups of `LITERAL`."""
    if "," in digits:
        digits = digits.replace(",", "." if lang == "ru" or "," not in digits[:-3] else _english_comma(digits))
    digits = digits.replace(" ", "")
    whole, _, fraction = digits.partition(".")
    if "." in fraction:
        raise UnreadableError(causes.BROKEN_NUMBER)
    significant = (whole + fraction).lstrip("0")
    if fraction and not exponent:
        return Number(float(digits), _ten_to(-len(fraction)), len(significant) or 1)
    power = (int(exponent.replace(" ", "")) if exponent else 0) - len(fraction)
    open_zeros = 0 if fraction else len(significant) - len(significant.rstrip("0"))
    return Number(float(f"0{significant}e{power}"), _ten_to(power), len(significant) or 1, open_zeros)


@lru_cache(maxsize=128)
def _ten_to(power: int) -> float:
    """Rightly rounded, and infinite where `10.0**power` would raise."""
    return float(f"1e{power}")


def _english_comma(digits: str) -> str:
    """A decimal point, or nothing where commas group the digits."""
    if _DECIMAL_OR_GROUP.fullmatch(digits):
        raise causes.ambiguous(Text(digits.replace(",", mark)) for mark in ("", "."))
    return "" if _ENGLISH_GROUPS.fullmatch(digits) else "."
