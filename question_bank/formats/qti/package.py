"""What a content package says about its files: their order, and the sections that they belong to."""

import posixpath
from collections.abc import Iterator, Mapping
from contextlib import suppress
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from problems.errors import InputError
from question_bank.formats.xml_tree import parse_xml, root_tag

Category = tuple[str, ...]


def contents(texts: Mapping[str, str]) -> dict[str, Category]:
    """The files to read, each with its category: first as the tests list them, then as the manifest does."""
    listed: dict[str, Category] = {}
    for tag in ("assessmentTest", "manifest"):
        for path in (path for path, text in texts.items() if root_tag(text) == tag):
            with suppress(InputError):  # the items can do without it
                for href, category in _links(parse_xml(texts[path]), ()):
                    listed.setdefault(posixpath.normpath(posixpath.join(posixpath.dirname(path), href)), category)
    paths = [path for path in {**listed, **texts} if path in texts and not _is_copy(path, texts)]
    return {path: listed.get(path, ()) for path in paths}


def _links(node: Element, category: Category) -> Iterator[tuple[str, Category]]:
    if node.tag == "assessmentSection" and node.get("visible") != "false" and node.get("title"):
        category = (*category, node.get("title", ""))
    if href := node.get("href"):
        yield unquote(href), category
    for child in node:
        yield from _links(child, category)


def _is_copy(path: str, texts: Mapping[str, str]) -> bool:
    """A Canvas course holds each quiz twice: cut down to Common Cartridge's kinds, and whole."""
    root, _, quiz = posixpath.dirname(path).rpartition("/")
    whole = posixpath.join(root, "non_cc_assessments", f"{quiz}.xml.qti")
    return "<item " in texts.get(whole, "")
