"""Authors' text as safe HTML: paragraphs, line breaks, **bold**, `$LaTeX$`, and nothing else."""

import re
from collections.abc import Mapping
from functools import lru_cache

from markupsafe import Markup, escape

from problems.presentation.mathml import to_mathml
from problems.text import Text

# A dollar sign is money where it follows a number and would open a formula, or is followed by one and would close it.
_MATH = r"(?<!\d)\$(?P<math>(?:\\\$|[^$])+)\$(?!\d)"
_TOKEN = re.compile(rf"\\(?P<literal>[$*])|\$\$(?P<display>[^$]+)\$\$|{_MATH}|\{{(?P<gap>\w+)\}}|\*\*")
_PARAGRAPH_BREAK = re.compile(r"\n[ \t]*\n\s*")


def rich_text(text: Text | str, lang: str, gaps: Mapping[str, str] | None = None) -> Markup:
    """A lone paragraph comes without `<p>`, so that it can stand in a label. `gaps` fills `{name}`."""
    source = (text if isinstance(text, str) else text[lang]).strip()
    return _rendered(source, gaps) if gaps and "{" in source else _rendered_once(source)


@lru_cache(maxsize=4096)
def _rendered_once(source: str) -> Markup:
    return _rendered(source, {})


def _rendered(source: str, gaps: Mapping[str, str]) -> Markup:
    paragraphs = [_paragraph(part, gaps) for part in _PARAGRAPH_BREAK.split(source)]
    return paragraphs[0] if len(paragraphs) == 1 else Markup().join(Markup("<p>{}</p>").format(p) for p in paragraphs)


def _paragraph(source: str, gaps: Mapping[str, str]) -> Markup:
    tokens = list(_TOKEN.finditer(source))
    stars = [token for token in tokens if token[0] == "**"]
    pairs = zip(stars[::2], stars[1::2], strict=False)
    tags = {
        token.start(): Markup(tag) for pair in pairs for token, tag in zip(pair, ("<strong>", "</strong>"), strict=True)
    }
    parts, position = [], 0
    for token in tokens:
        parts += [_plain(source[position : token.start()]), tags.get(token.start()) or _token(token, gaps)]
        position = token.end()
    return Markup().join([*parts, _plain(source[position:])])


def _token(token: re.Match[str], gaps: Mapping[str, str]) -> Markup:
    if latex := token["display"] or token["math"]:
        return to_mathml(latex, display=bool(token["display"]))
    return escape(token["literal"] or gaps.get(token["gap"], token[0]))


def _plain(text: str) -> Markup:
    return escape(text).replace("\n", Markup("<br>"))
