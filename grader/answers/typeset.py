"""How a compound answer was read, in LaTeX. It is made from the plain reading, so the two cannot disagree."""

import re
import unicodedata

from problems.presentation.mathml import upright

_SIGNS = {
    " + ": "+",
    " − ": "-",
    " ± ": r"\pm",
    " = ": "=",
    "∠": r"\angle",
    "; ": r";\;",
    "{": r"\{",
    "}": r"\}",
    " ": r"\,",
}
_TEN = "·10"
_SIGN_OR_POWER = re.compile(f"({'|'.join(map(re.escape, _SIGNS))}|{_TEN}[⁻⁰¹²³⁴-⁹]+)")


def typeset(reading: str) -> str:
    return " ".join(_piece(piece) for piece in _SIGN_OR_POWER.split(reading) if piece)


def _piece(text: str) -> str:
    if text.startswith(_TEN):
        power = unicodedata.normalize("NFKC", text.removeprefix(_TEN)).replace("−", "-")
        return rf"\cdot 10^{{{power}}}"
    return _SIGNS.get(text) or upright(text)
