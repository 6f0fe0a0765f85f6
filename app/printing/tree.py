"""Our HTML and MathML as plain data, which typst/tree.typ draws. No text ever becomes Typst source.

A node is a string, a list of nodes, or {"is": NAME, "of": [nodes], ...}.
"""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from html.parser import HTMLParser
from typing import Any

from markupsafe import escape

Node = str | list[Any] | dict[str, Any]

# A formula with more signs than this is measured, and shrunk if it is wider than the page.
_LONG_FORMULA = 45
# Typst refuses deeper calls, so what lies below this is set as its bare signs.
_MAX_DEPTH = 20
_EMPTY_TAGS = {"br", "wbr"}
_TEXT_TAGS = {"p", "strong", "small", "code", *_EMPTY_TAGS}
_ARITY = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "msubsup": 3, "munder": 2, "mover": 2, "munderover": 3}
_INVISIBLE = re.compile("[\u2061-\u2064\ufe00-\ufe0f]")
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_EMS = re.compile(r"(-?\d+(?:\.\d+)?)em")
_FENCES = set("()[]{}|‖⌈⌉⌊⌋⟨⟩")
_LINES = set("\u0332\u0305‾_")


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["_Element"] = field(default_factory=list)
    own_text: str = ""

    @property
    def text(self) -> str:
        return self.own_text + "".join(child.text for child in self.children)


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [_Element("")]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        element = _Element(tag, {name: value or "" for name, value in attrs})
        self.open[-1].children.append(element)
        if tag not in _EMPTY_TAGS:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        if self.open[-1].tag == tag:
            self.open.pop()

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(_Element("#text", own_text=data))


def node(name: str, *children: Node, **values: Any) -> dict[str, Any]:
    return {"is": name, "of": children, **values}


def plain(text: str) -> str:
    return _UNPRINTABLE.sub("", text)


@lru_cache(maxsize=1024, typed=True)
def tree(html: str) -> Node:
    """As in a template, only `Markup` is markup: any other string stays text."""
    parser = _Parser()
    parser.feed(plain(escape(html)))
    parser.close()
    return [_prose(child) for child in parser.open[0].children]


def _prose(element: _Element) -> Node:
    if element.tag == "#text":
        return element.text
    if element.tag == "math":
        is_display, is_long = element.attributes.get("displaystyle") == "true", len(element.text) > _LONG_FORMULA
        return node("math", _row(element.children, 0), display=is_display, long=is_long)
    children = [_prose(child) for child in element.children]
    return node(element.tag, children) if element.tag in _TEXT_TAGS else children


def _row(elements: list[_Element], depth: int) -> Node:
    nodes = [found for element in elements if (found := _math(element, depth + 1))]
    return nodes[0] if len(nodes) == 1 else nodes


def _math(element: _Element, depth: int) -> Node:
    tag, children = element.tag, element.children
    if tag in ("mi", "mo", "mn", "mtext", "#text") or depth > _MAX_DEPTH:
        return _token(element)
    if tag == "mspace":
        return _space(element.attributes.get("width") or element.attributes.get("style", ""))
    if tag == "mtable":
        rows = [[_row(cell.children, depth + 1) for cell in row.children] for row in children]
        is_left = any("left;" in cell.attributes.get("style", "") for row in children for cell in row.children)
        return node("mtable", rows=rows, left=is_left)
    if len(children) == _ARITY.get(tag):
        return _layout(element, [_math(child, depth + 1) for child in children])
    if tag in ("msqrt", "mphantom", "menclose"):
        return node(tag, _row(children, depth))
    if not children:
        return [] if element.attributes else node("nothing")
    is_fenced = len(children) > 1 and any(map(_stretches, (children[0], children[-1])))
    return node("fenced", _row(children, depth)) if is_fenced else _row(children, depth)


def _layout(element: _Element, parts: list[Node]) -> Node:
    sign = element.children[1].text
    if element.tag in ("mover", "munder") and sign in _LINES:
        return node("overline" if element.tag == "mover" else "underline", parts[0])
    if element.tag in ("mover", "munder") and sign in ("⏞", "⏟"):
        return node("overbrace" if element.tag == "mover" else "underbrace", parts[0])
    if element.attributes.get("accent") == "true" and len(sign) == 1:
        return node("accent", parts[0], sign=sign)
    if element.attributes.get("linethickness") == "0":
        return node("mtable", rows=[[part] for part in parts], left=False)
    return node(element.tag, *parts)


def _stretches(element: _Element) -> bool:
    return element.tag == "mo" and element.text in _FENCES and element.attributes.get("stretchy") != "false"


def _token(element: _Element) -> Node:
    text, attributes = _INVISIBLE.sub("", element.text), element.attributes
    if not text:
        return _space(attributes.get("lspace", ""))
    is_sign = len(text) == 1 and not unicodedata.category(text).startswith(("M", "Z"))
    if not is_sign or element.tag not in ("mi", "mo") or attributes.get("mathvariant") == "normal":
        return text
    # A decimal comma, or a bar round a value, takes no room beside it.
    is_tight = attributes.get("rspace") == "0" and text in ",|"
    return node("tight" if is_tight else "sign", sign=text)


def _space(length: str) -> Node:
    found = _EMS.search(length)
    return node("space", ems=max(-2.0, min(float(found[1]), 10.0))) if found else []
