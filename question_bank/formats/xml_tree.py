"""XML as plain elements with no namespaces. Declared entities are refused, and nothing is fetched."""

import re
from collections.abc import Iterator
from html.entities import html5
from itertools import pairwise
from xml.etree.ElementTree import Element, ParseError, SubElement, tostring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from problems.errors import InputError

MAX_DEPTH = 100
MAX_TAGS = 2_000_000
_DECLARATION = re.compile(r"<\?xml\s[^>]{0,200}>")
_AMPERSAND = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&#(?:0*(?:[0-8]|1[124-9]|2\d|3[01])|x0*(?:[0-8bcefBCEF]|1[0-9a-fA-F]));"
    r"|&(?!#|(?:amp|lt|gt|quot|apos);)(\w{1,32};)?",
    re.S,
)
_START = re.compile(r"(?>\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?]\s*)?>)*+<(?:[\w.-]+:)?([\w-]+)", re.S)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def root_tag(text: str) -> str:
    """The name of the first element, without parsing; empty if the text does not begin as XML does."""
    return start[1] if (start := _START.match(text)) else ""


class BrokenXmlError(InputError):
    """The XML is not well formed, as opposed to unsafe."""


def parse_each(text: str, tag: str) -> Iterator[Element | InputError]:
    """Each `tag` of a broken file on its own, so that a fault costs only the element that holds it."""
    marks = re.finditer(rf"<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z)|(<{tag}[\s>])|(</{tag}\s*>)", text, re.S)
    borders = [(mark.start(), True) if mark[1] else (mark.end(), False) for mark in marks if mark[1] or mark[2]]
    line, counted = 1, 0
    for (start, opens), (end, _) in pairwise([*borders, (len(text), False)]):
        if opens:
            line, counted = line + text.count("\n", counted, start), start
            try:
                yield parse_xml(text[start:end], line)
            except InputError as error:
                yield error


def check_tag_count(count: int) -> None:
    """A tree takes far more memory than its text, so the tags are counted first."""
    if count > MAX_TAGS:
        most = MAX_TAGS // 1_000_000
        raise InputError(
            f"the XML has over {most} million tags; split it into smaller files",
            f"в XML больше {most} млн тегов; разделите файл на части",
        )


def parse_xml(text: str, first_line: int = 1) -> Element:
    check_tag_count(text.count("<"))
    text = _AMPERSAND.sub(_mend_ampersand, _NOT_XML.sub(" ", _DECLARATION.sub("", text, count=1)))
    try:
        root = fromstring(text)
    except DefusedXmlException:
        raise InputError(
            "the XML declares entities, which are not allowed", "в XML объявлены сущности (ENTITY), это запрещено"
        ) from None
    except ParseError as error:
        line, cause = error.position[0] + first_line - 1, str(error).partition(":")[0]
        raise BrokenXmlError(
            f"the XML is broken at line {line}: {cause}", f"ошибка XML в строке {line}: {cause}"
        ) from None
    _drop_namespaces(root)
    return root


def value_of(element: Element | None, path: str = ".") -> str:
    """All the text at `path`, trimmed; empty if there is none."""
    found = None if element is None else element.find(path)
    return "" if found is None else "".join(found.itertext()).strip()


def inner_markup(element: Element | None) -> str:
    """HTML that is escaped, in CDATA, or written as child elements."""
    if element is None:
        return ""
    return (element.text or "") + "".join(tostring(child, "unicode") for child in element)


def add(parent: Element, tag: str, text: str = "", /, **attributes: str) -> Element:
    child = SubElement(parent, tag, attributes)
    child.text = text
    return child


def to_bytes(root: Element) -> bytes:
    return ('<?xml version="1.0" encoding="UTF-8"?>\n' + _NOT_XML.sub(" ", tostring(root, "unicode")) + "\n").encode()


def _mend_ampersand(match: re.Match[str]) -> str:
    """Files edited by hand have bare ampersands and HTML's entities, which XML does not know."""
    if match[0].startswith("<"):
        return match[0]
    if match[0].startswith("&#"):  # a control character
        return " "
    if known := html5.get(match[1] or ""):
        return "".join(f"&#{ord(char)};" for char in known)
    return "&amp;" + match[0][1:]


def _drop_namespaces(root: Element) -> None:
    level = [root]
    for _ in range(MAX_DEPTH):
        for element in level:
            element.tag = element.tag.rpartition("}")[2]
        level = [child for element in level for child in element]
    if level:
        raise InputError(f"the XML is nested over {MAX_DEPTH} deep", f"вложенность XML больше {MAX_DEPTH}")
