"""MathML as LaTeX."""

import re
from xml.etree.ElementTree import Element

from question_bank.formats.xml_tree import value_of

_PATTERNS = {
    "mfrac": r"\frac{%s}{%s}",
    "msub": "{%s}_{%s}",
    "msup": "{%s}^{%s}",
    "msubsup": "{%s}_{%s}^{%s}",
    "munder": r"\underset{%s}{%s}",
    "mover": r"\overset{%s}{%s}",
    "munderover": "{%s}_{%s}^{%s}",
    "mroot": r"\sqrt[%s]{%s}",
}
_BASE_COMES_LAST = {"munder", "mover", "mroot"}
_ACCENTS = {"¯": "overline", "‾": "overline", "→": "vec", "\u20d7": "vec", "^": "hat", "˙": "dot", "~": "tilde"}
_SIGNS = {"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim ", "\xa0": r"\,", "\u2061": "", "\u2062": ""}


def to_latex(math: Element) -> str:
    for annotation in math.iter("annotation"):
        if "tex" in annotation.get("encoding", "").lower().replace("text", ""):
            return value_of(annotation)
    return _convert(math)


def escape_latex(text: str) -> str:
    return _SIGNS.get(text, _escape(text))


def _escape(text: str) -> str:
    return re.sub(r"[{}%&#_$]", r"\\\g<0>", re.sub(r"[\\^~]", " ", text))


def _convert(node: Element) -> str:
    tag, text = node.tag, value_of(node)
    if tag.startswith("annotation") or tag == "mphantom":
        return ""
    if tag in ("mtext", "ms"):
        return rf"\text{{{_escape(node.text or '')}}}"
    if not len(node):
        return rf"\mathrm{{{_escape(text)}}}" if tag == "mi" and len(text) > 1 else escape_latex(text)
    parts = [_convert(child) for child in node]
    if tag == "mover" and (accent := _ACCENTS.get(value_of(node[-1]))):
        return rf"\{accent}{{{parts[0]}}}"
    if tag in _PATTERNS and _PATTERNS[tag].count("%s") == len(parts):
        return _PATTERNS[tag] % tuple(parts[::-1] if tag in _BASE_COMES_LAST else parts)
    if tag == "msqrt":
        return rf"\sqrt{{{' '.join(parts)}}}"
    if tag == "mfenced":
        return _escape(node.get("open", "(")) + ", ".join(parts) + _escape(node.get("close", ")"))
    if tag == "mtable":
        return r"\begin{matrix}" + r" \\ ".join(parts) + r"\end{matrix}"
    return (" & " if tag == "mtr" else " ").join(parts).strip()
