"""A problem's figure, drawn with a variant's numbers.

The SVG is an author's, so pages must show it through `<img>`, where it can neither run scripts nor load anything.
"""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from markupsafe import escape

from problems.formulas.nodes import FAILURES, Values
from problems.model import Figure
from problems.pictures import FIGURE_GAP

_OPENING = re.compile(r"<svg\b([^<>]*)>")
_VIEW_BOX = re.compile(r"""viewBox=["']\s*[-\d.]+[ ,]+[-\d.]+[ ,]+([\d.]+)[ ,]+([\d.]+)""")
_ARROW = (
    '<marker id="{}" viewBox="0 0 10 8" refX="9" refY="4" markerWidth="10" markerHeight="8" '
    'markerUnits="userSpaceOnUse" orient="auto-start-reverse"><path d="M0 0L10 4L0 8z" fill="{}"/></marker>'
)
_HATCH = (
    '<pattern id="hatch" width="8" height="8" patternUnits="userSpaceOnUse">'
    '<rect width="8" height="8" fill="#fdf3cf"/>'
    '<path d="M0 8L8 0M0 0L8 8" stroke="#dcc27a" stroke-width="0.7"/></pattern>'
)


def draw_figure(figure: Figure, values: Values, shown: Mapping[str, str], lang: str) -> str:
    def fill(gap: re.Match[str]) -> str:
        name = gap[1]
        if name not in figure.parts:
            return str(escape(figure.words[name][lang] if name in figure.words else shown[name]))
        try:
            return f"{figure.parts[name].compute(values):.5g}"
        except FAILURES:
            return "0"

    return styled(FIGURE_GAP.sub(fill, figure.svg))


def styled(svg: str) -> str:
    """Add the namespace, the size and the shared look."""

    def opening(tag: re.Match[str]) -> str:
        attributes = tag[1]
        if "xmlns=" not in attributes:
            attributes += ' xmlns="http://www.w3.org/2000/svg"'
        if "width=" not in attributes and (box := _VIEW_BOX.search(attributes)):
            attributes += f' width="{box[1]}" height="{box[2]}"'
        return f"<svg{attributes}>{_shared()}"

    return _OPENING.sub(opening, svg, count=1)


@cache
def _shared() -> str:
    style = Path(__file__).with_name("figure.css").read_text("utf-8")
    markers = _ARROW.format("arrow", "#1c2733") + _ARROW.format("heat", "#c2410c")
    return f"<style>{style}</style><defs>{markers}{_HATCH}</defs>"
