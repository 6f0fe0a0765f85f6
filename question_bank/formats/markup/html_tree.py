"""HTML, however untidy, as a tree."""

from html.parser import HTMLParser
from xml.etree.ElementTree import Element, SubElement

from question_bank.formats.xml_tree import MAX_DEPTH

_EMPTY = {"br", "img", "hr", "input", "col", "meta", "link", "source", "param", "embed", "wbr"}
_CLOSES = {"td": ("td", "th"), "th": ("td", "th"), "tr": ("td", "th", "tr"), "li": ("li",), "p": ("p",)}


def parse_html(html: str) -> Element:
    builder = _Builder()
    # The standard parser gives up on a marked section that it does not know.
    builder.feed(html.replace("<![", "<!-["))
    builder.close()
    return builder.open[0]


class _Builder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("div")]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        while self.open[-1].tag in _CLOSES.get(tag, ()):
            self.open.pop()
        element = SubElement(self.open[-1], tag.rpartition(":")[2], {name: value or "" for name, value in attrs})
        if tag not in _EMPTY and len(self.open) < MAX_DEPTH:
            self.open.append(element)

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag not in _EMPTY:
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag == "br":
            self.handle_starttag(tag, [])
        for depth in range(len(self.open) - 1, 0, -1):
            if self.open[depth].tag == tag.rpartition(":")[2]:
                del self.open[depth:]
                return

    def handle_data(self, data: str) -> None:
        parent = self.open[-1]
        if len(parent):
            parent[-1].tail = (parent[-1].tail or "") + data
        else:
            parent.text = (parent.text or "") + data
