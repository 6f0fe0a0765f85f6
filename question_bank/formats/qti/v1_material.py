"""The words and pictures of a QTI 1.2 item, as HTML."""

import re
from collections.abc import Callable
from html import escape
from xml.etree.ElementTree import Element

from question_bank.formats.markup.dialects import as_html
from question_bank.formats.xml_tree import inner_markup, value_of

RESPONSES = ("response_lid", "response_str", "response_num", "response_grp", "response_xy")
_TEXTS = ("mattext", "matemtext", "mat_formattedtext")


def html_of(node: Element, instead: Callable[[Element], str | None] = lambda node: None) -> str:
    """`instead` may give the HTML of any element below `node`."""
    if node.tag in _TEXTS:
        return _text(node)
    if node.tag in ("matimage", "matapplication"):
        address = node.get("uri") or (f"data:;base64,{value_of(node)}" if value_of(node) else "")
        return f'<img src="{escape(address)}">' if address else ""
    if node.tag in ("mataudio", "matvideo"):
        return f'<video src="{escape(node.get("uri", ""))}"></video>'
    if node.tag in ("matbreak", "altmaterial"):
        return "<br>" if node.tag == "matbreak" else ""
    if node.tag == "response_label" and not len(node):
        return escape(node.text or "")
    parts = [html_of(child, instead) if (own := instead(child)) is None else own for child in node]
    return f"<div>{''.join(parts)}</div>" if node.tag in ("flow", "flow_mat") else "".join(parts)


def _text(node: Element) -> str:
    """Exporters often call HTML plain text, and the other way round."""
    markup = inner_markup(node)
    is_html = "html" in (node.get("texttype", "") + node.get("type", "")).lower()
    if is_html or re.search(r"</\w+>|<br|<img|&#?\w+;", markup):
        return as_html(markup, "html")
    return escape(markup)
