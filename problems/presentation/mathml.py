"""LaTeX to MathML, on the server."""

import re
from functools import lru_cache

from markupsafe import Markup
from math_core import LatexError, LatexToMathML

_MAX_LENGTH = 20_000
_converter = LatexToMathML(fancy_error=False)
_NOT_PLAIN = re.compile(r"[\\{}$&#^_~]")
# A thin space that the converter writes as an inline style, which the pages' policy would block.
_PADDING = re.compile(r'<mpadded style="[^"]*">')


@lru_cache(maxsize=8192)
def to_mathml(latex: str, *, display: bool = False) -> Markup:
    """What cannot be converted is shown as its source. `display` gives full-size fractions, still in line."""
    try:
        if len(latex) <= _MAX_LENGTH:
            mathml = _converter.convert_with_local_state(latex, displaystyle=display)
            mathml = _PADDING.sub("<mpadded>", mathml)
            return Markup(mathml.replace('<math display="block">', '<math displaystyle="true">', 1))
    except (LatexError, UnicodeError):
        pass
    return Markup("<code>{}</code>").format(latex)


def upright(text: str) -> str:
    """LaTeX for words or a unit."""
    return r"\text{" + _NOT_PLAIN.sub(" ", text.replace("^", "˄")).replace("%", r"\%") + "}"
