"""Moodle's four formats of text, each as HTML."""

import re
import textwrap
from functools import cache
from html import escape

from markdown_it import MarkdownIt

from question_bank.formats.markup.from_html import GAP, MATH

_TAG = re.compile(
    r"</?(?:p|br|div|span|b|i|u|a|em|strong|sub|sup|img|ul|ol|li|table|pre|code|font|h\d|math|script)(?:\s+\w+=[^<>]*)?\s*/?>",
    re.I,
)
_NOT_MARKDOWN = re.compile(f"{MATH.pattern}|{GAP.pattern}", re.S)
_HELD = re.compile("\ue010(\\d+)\ue011")
_MLANG = re.compile(r"\{mlang(?: [\w, -]{1,60})?\}")
_BETWEEN_LANGUAGES = re.compile(r"\{mlang\}\s*(?=\{mlang )|(?<=</span>)\s*(?=<span[^<>]{0,80}class=.multilang)")


def part_languages(text: str) -> str:
    """Moodle's two multi-language filters would show one language of several."""
    return _MLANG.sub("", _BETWEEN_LANGUAGES.sub(" / ", text)) if "mlang" in text or "multilang" in text else text


def as_html(text: str, dialect: str) -> str:
    if dialect == "markdown":
        return _markdown(text)
    if dialect.startswith("plain"):
        return _with_breaks(escape(text))
    # `a<b` in a formula or in text with no tags is a comparison, though a browser would take it for a tag.
    text = MATH.sub(lambda math: math[0] if _TAG.search(math[0]) else math[0].replace("<", "&lt;"), text)
    if dialect == "html":
        return text if ">" in text else text.replace("<", "&lt;")
    return _with_breaks(text if _TAG.search(text) else text.replace("<", "&lt;"))


def _with_breaks(text: str) -> str:
    return re.sub(r"(?<!>)\n", "<br>", text.strip())


def _markdown(text: str) -> str:
    """Formulas and gaps are held aside, or Markdown would eat their backslashes, underscores and brackets."""
    held: list[str] = []

    def hold(math: re.Match[str]) -> str:
        held.append(escape(math[0]))
        return f"\ue010{len(held) - 1}\ue011"

    html = _parser().render(_NOT_MARKDOWN.sub(hold, textwrap.dedent(text.replace("\ue010", "")).strip()))
    return _HELD.sub(lambda mark: held[int(mark[1])], html)


@cache
def _parser() -> MarkdownIt:
    return MarkdownIt("commonmark").enable("table").disable("code")
