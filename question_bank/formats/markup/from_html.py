"""HTML as our rich text. Only words, layout, mathematics and pictures come through: never markup."""

import re
from collections.abc import Callable
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from question_bank.formats.markup.latex import escape_latex, to_latex

# Private-use characters stand for what must not be mistaken for the author's own signs until the last pass.
_BOLD, _DOLLAR, _BACKSLASH, _IMAGE, _INDENT = "\ue000", "\ue001", "\ue002", "\ue003", "\ue004"
_OUR_MARKS = re.compile("[\ue000-\ue004]")
_JOINER = "\u2060"

_HIDDEN = {"script", "style", "head", "title", "template", "noscript"}
_MEDIA = {"audio", "video", "iframe", "embed", "svg", "applet", "canvas"}
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6", "caption", "dt"}
_BLOCKS = {"p", "div", "blockquote", "table", "dl", "dd", "hr", "section", "figure", "center", "prompt", *_HEADINGS}
_STRESSED = {"b", "strong", "u", "th", *_HEADINGS}
_SCRIPTS = {
    "sup": ("^", dict(zip("0123456789+-−–()n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾ⁿ", strict=True))),
    "sub": ("_", dict(zip("0123456789+-−()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₍₎", strict=True))),
}
# Word writes Greek as Latin letters in the Symbol font, or as that font's private-use codes.
_SYMBOLS = dict(
    zip("abcdefghjklmnpqrstuwxyzDFGLPQSWXY£³´¸»¹×", "αβχδεφγηϕκλμνπθρστυωξψζΔΦΓΛΠΘΣΩΞΨ≤≥×÷≈≠·", strict=True)
)
_SYMBOL_FONT = str.maketrans({latin: sign for latin, sign in _SYMBOLS.items() if latin not in "³×"})
_SYMBOL_CODES = {
    0xF000 + code: _SYMBOLS.get(chr(code), chr(code))
    for code in (*range(0x20, 0x7F), *b"\xa3\xb0\xb1\xb3\xb4\xb8\xb9\xbb\xd7")
}
MATH = re.compile(
    r"\$\$(.{1,4000}?)\$\$|\\\(((?:(?!\\\().)+?)\\\)|\\\[((?:(?!(?<!\\)\\\[).)+?)\\\]|\[tex]((?:(?!\[tex]).)+?)\[/tex]",
    re.S,
)
GAP = re.compile(r"\[\[(g\d+)]]")


def to_rich_text(root: Element, picture: Callable[[Element], str | None]) -> str:
    """`picture` is given each image or other medium, and returns the name under which it kept it, if it did."""

    def inside(node: Element, verbatim: bool) -> str:
        parts = [_words(node.text, verbatim)]
        for child in node:
            parts += [convert(child, verbatim), _words(child.tail, verbatim)]
        return "".join(parts)

    def convert(node: Element, verbatim: bool) -> str:
        tag = node.tag
        if re.search(r"display: ?none", node.get("style", "")):
            return ""
        if tag in _HIDDEN or tag in ("img", "object", "math") or tag in _MEDIA:
            return _embedded(node, picture)
        if tag in ("ul", "ol"):
            return _list(node, [inside(item, verbatim) for item in node])
        if tag == "tr":
            return " | ".join(_one_line(convert(cell, verbatim)) for cell in node) + "\n"
        return _decorate(node, inside(node, verbatim or tag == "pre"))

    return _finish(inside(root, False))


def _words(text: str | None, verbatim: bool) -> str:
    text = _OUR_MARKS.sub("", text or "").translate(_SYMBOL_CODES)
    if verbatim:
        return re.sub(r"(?m)^ +(?=\S)", lambda indent: _INDENT * len(indent[0]), text.expandtabs(4))
    return re.sub(r"[ \t\r\n]+", " ", text)


def _embedded(node: Element, picture: Callable[[Element], str | None]) -> str:
    if latex := _latex_of(node):
        return rf"\({latex}\)"
    if node.tag in _HIDDEN or node.tag == "math":
        return ""
    alt = " ".join(re.sub(r"[][$*\\]", " ", node.get("alt", "")).split())
    if name := picture(node):
        return f"{_IMAGE}[{alt}]({name})"
    address = node.get("src") or node.get("data") or ""
    return f"[{address if address.startswith('http') else alt or unquote(address[-80:].rpartition('/')[2]) or '…'}]"


def _latex_of(node: Element) -> str:
    if node.tag == "math":
        return to_latex(node)
    if node.tag == "script" and node.get("type", "").startswith("math/tex"):
        return node.text or ""
    # Canvas keeps an equation as a picture whose address holds the LaTeX, quoted twice.
    drawn = node.get("src", "").partition("/equation_images/")[2].partition("?")[0]
    return node.get("data-equation-content") or unquote(unquote(drawn))


def _decorate(node: Element, text: str) -> str:
    style = node.get("style", "").lower()
    tag = (
        shifted[1] if (shifted := re.search(r"vertical-align: ?(sup|sub)", style)) and node.tag == "span" else node.tag
    )
    is_symbol = node.get("face", "").lower() == "symbol" or re.search(r"(?<![\w-])font-family: ?.?symbol\b", style)
    if is_symbol and not (_IMAGE in text or GAP.search(text) or MATH.search(text)):
        text = text.translate(_SYMBOL_FONT)
    if tag == "br":
        return "\n"
    if tag in _SCRIPTS:
        return _script(tag, text)
    if tag in ("code", "pre"):
        text = text.replace("$", _DOLLAR).replace("\\", _BACKSLASH)
    if tag == "a" and (address := node.get("href", "")).startswith("http") and address not in text:
        text += f" ({address}) "
    if tag in _STRESSED and not (_IMAGE in text or GAP.search(text) or MATH.search(text)):
        text = re.sub(r"\S(?:.*\S)?", lambda words: f"{_BOLD}{words[0]}{_BOLD}", text.replace(_BOLD, ""))
    return f"\n\n{text}\n\n" if tag in _BLOCKS or tag == "pre" else text


def _script(tag: str, text: str) -> str:
    sign, letters = _SCRIPTS[tag]
    plain = text.replace(_BOLD, "").strip()
    if all(char in letters for char in plain):
        return "".join(letters[char] for char in plain) + (" " if text.endswith(" ") else "")
    if _IMAGE in plain or GAP.search(plain) or MATH.search(plain) or "{" in plain:
        return f"{sign}({plain})"
    return rf"\({{}}{sign}{{\text{{{escape_latex(plain)}}}}}\)" + (" " if text.endswith(" ") else "")


def _list(node: Element, items: list[str]) -> str:
    first = {"a": "a", "A": "A"}.get(node.get("type", ""))
    lines = []
    for place, item in enumerate(item for item in items if item.strip()):
        marker = "•" if node.tag == "ul" else f"{chr(ord(first) + place % 26) if first else place + 1}."
        lines.append(f"{marker} " + re.sub(r"\s*\n\s*", f"\n{_INDENT * 4}", item.strip()))
    return "\n\n" + "\n".join(lines) + "\n\n"


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _finish(text: str) -> str:
    parts, start = [], 0
    for match in MATH.finditer(text):
        parts += [_prose(text[start : match.start()]), _formula(match[match.lastindex or 0])]
        start = match.end()
    # Two formulas side by side must not read as `$$`.
    text = re.sub(r"(?<!\\)\$\$", "$ $", "".join([*parts, _prose(text[start:])]))
    text = "\n".join(re.sub(" +", " ", line.strip()) for line in text.split("\n"))
    return re.sub(r"\n{3,}", "\n\n", text).strip().replace(_INDENT, "\xa0")


def _prose(text: str) -> str:
    """Keep the author's signs from reading as our markup."""
    text = text.replace(_BOLD * 2, "").replace(_BACKSLASH, "\\").replace(_DOLLAR, "$")
    text = re.sub(rf"\\(?=[*{_BOLD}])|!(?=\[)", rf"\g<0>{_JOINER}", text)
    text = re.sub(rf"\$|\*(?=[*{_BOLD}])|(?<=[*{_BOLD}])\*", r"\\\g<0>", text)
    return text.replace(_BOLD, "**").replace(_IMAGE, "!")


def _formula(latex: str) -> str:
    """A gap cannot stand inside mathematics, so it splits the formula."""
    latex = _OUR_MARKS.sub("", latex)
    pieces = [re.sub(r"(?<!\\)\$", r"\\$", _one_line(piece)).removesuffix("\\") for piece in GAP.split(latex)]
    return "".join(f"[[{piece}]]" if place % 2 else piece and f"${piece}$" for place, piece in enumerate(pieces))
