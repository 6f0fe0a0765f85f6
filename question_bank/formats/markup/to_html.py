"""Our rich text as the HTML and the plain text that other systems take."""

import re
from collections.abc import Callable
from html import escape

_PIECE = re.compile(
    r"\\(?P<literal>[$*])|(?P<fence>\$\$?)(?P<math>(?:\\.|[^$\\])+)(?P=fence)"
    r"|!\[(?P<alt>[^][\n]{0,500})]\((?P<image>[^()\n]{1,200})\)|\*\*(?P<bold>.+?)\*\*",
    re.S,
)


def _tex(latex: str) -> str:
    return escape(rf"\({latex}\)", quote=False)


def to_html(text: str, address: Callable[[str], str], math: Callable[[str], str] = _tex) -> str:
    """Well-formed paragraphs. `address` says where a named picture will be, and `math` writes a formula."""
    paragraphs = [part.strip() for part in re.split(r"\n\s*\n", text) if part.strip()]
    return "".join(f"<p>{_inline(part, address, math)}</p>" for part in paragraphs)


def _inline(text: str, address: Callable[[str], str], math: Callable[[str], str]) -> str:
    def piece(match: re.Match[str]) -> str:
        if match["bold"]:
            return f"<strong>{_inline(match['bold'], address, math)}</strong>"
        if match["image"]:
            return f'<img src="{escape(address(match["image"]))}" alt="{escape(match["alt"])}"/>'
        return math(match["math"]) if match["math"] else match["literal"]

    parts, start = [], 0
    for match in _PIECE.finditer(text):
        parts += [_prose(text[start : match.start()]), piece(match)]
        start = match.end()
    return "".join([*parts, _prose(text[start:])])


def to_plain(text: str) -> str:
    """One line with no markup but TeX, for places such as a drop-down list."""
    return " ".join(_PIECE.sub(_plain_piece, text).split())


def _plain_piece(match: re.Match[str]) -> str:
    if match["math"]:
        return rf"\({match['math']}\)"
    if match["image"]:
        return f"[{match['alt'] or match['image']}]"
    return to_plain(match["bold"]) if match["bold"] else match["literal"]


def _prose(text: str) -> str:
    return escape(text, quote=False).replace("\n", "<br/>")
