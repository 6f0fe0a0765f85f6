"""What a page's HTML offers: its forms, and the words that a person reads or hears."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

_VOID = {"input", "img", "br", "hr", "meta", "link", "col", "wbr", "source"}
_SPOKEN = ("alt", "title", "placeholder", "aria-label", "label", "data-confirm")
# Formulas, files and addresses are the same in every language.
_VERBATIM = {"math", "code", "pre", "kbd", "textarea", "script"}


@dataclass
class HtmlForm:
    action: str
    method: str
    # The attributes of each control, with its "tag".
    controls: list[dict] = field(default_factory=list)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.forms, self.texts, self.tags = [], [], []
        self._open, self._lang = [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.tags.append((tag, attrs))
        self._lang = self._lang or attrs.get("lang")
        is_verbatim = tag in _VERBATIM or attrs.get("lang", self._lang) != self._lang or attrs.get("translate") == "no"
        if tag == "form":
            self.forms.append(HtmlForm(attrs.get("action") or "", (attrs.get("method") or "get").upper()))
        elif tag in ("input", "textarea", "select", "button") and "name" in attrs and self.forms:
            self.forms[-1].controls.append(attrs | {"tag": tag})
        if not self._is_verbatim():
            self.texts += [attrs[name] for name in _SPOKEN if attrs.get(name)]
        if tag not in _VOID:
            self._open.append((tag, is_verbatim))

    def handle_endtag(self, tag):
        while tag in dict(self._open) and self._open.pop()[0] != tag:
            pass

    def handle_data(self, data):
        if data.strip() and not self._is_verbatim():
            self.texts.append(" ".join(data.split()))

    def _is_verbatim(self):
        return any(is_verbatim for _, is_verbatim in self._open)
