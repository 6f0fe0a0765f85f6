"""A question on its way in: the `Draft` that a reader fills, and the `Entry` that it becomes."""

import base64
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any
from urllib.parse import unquote, unquote_to_bytes
from xml.etree.ElementTree import Element

from problems.errors import InputError
from problems.source import Source
from problems.text import Text
from question_bank.files import MAX_QUESTIONS
from question_bank.formats.archive import find_file
from question_bank.formats.markup.dialects import as_html, part_languages
from question_bank.formats.markup.from_html import to_rich_text
from question_bank.formats.markup.html_tree import parse_html
from question_bank.formats.xml_tree import parse_each
from question_bank.images import MAX_IMAGES, image_address
from question_bank.model import Question, read_question

Data = dict[str, Any]
Files = Mapping[str, bytes]
MAX_MARKUP_LENGTH = 200_000
_FOREIGN_KINDS = {
    "^dd(marker|image)|hot.?spot|graphic": Text(", answered on a picture", " с ответом на рисунке"),
    "upload": Text(", answered with a file", " с ответом в виде файла"),
    "^(stack|coderunner)$": Text(", which runs its author's program", ", выполняющих программу автора"),
}
_DATA_ADDRESS = re.compile(r"data:[\w/+.;=-]{0,100},[^\"'>]*")


@dataclass(frozen=True, slots=True)
class Entry:
    """One question of a file. It has a `question`, a `problem`, or else the `reason` why it has neither."""

    source_type: str
    title: str
    category: tuple[str, ...]
    text: str
    points: float = 1.0
    question: Question | None = None
    problem: Source | None = None
    reason: Text | None = None
    warnings: tuple[Text, ...] = ()

    @property
    def supported(self) -> bool:
        return self.reason is None

    @property
    def type(self) -> str:
        return self.question.type if self.question else "problem" if self.problem else self.source_type


@dataclass(frozen=True)
class Document:
    """A file's text, with the rest of its package. `names` counts the ids given out, across the package."""

    text: str
    files: Files = field(default_factory=dict)
    folder: str = ""
    category: tuple[str, ...] = ()
    names: Counter[str] = field(default_factory=Counter)


@dataclass
class Draft:
    """`common` holds the keys that any kind of question may have. `raw_text` is shown if `text` is never read."""

    document: Document
    source_type: str
    title: str = ""
    category: tuple[str, ...] = ()
    raw_text: str = ""
    text: str = ""
    points: float = 1.0
    common: Data = field(default_factory=dict)
    images: dict[str, str] = field(default_factory=dict)
    warnings: list[Text] = field(default_factory=list)

    def warn(self, en: str, ru: str) -> None:
        if Text(en, ru) not in self.warnings:
            self.warnings.append(Text(en, ru))

    def rich(self, markup: str, dialect: str = "html", files: Files | None = None) -> str:
        """`files` are those that came with this very text."""
        if len(markup) > MAX_MARKUP_LENGTH and len(_DATA_ADDRESS.sub("", markup)) > MAX_MARKUP_LENGTH:
            raise InputError(
                f"a text is over {MAX_MARKUP_LENGTH} characters long", f"текст длиннее {MAX_MARKUP_LENGTH} знаков"
            )
        if (parted := part_languages(markup)) != markup:
            self.warn("the texts of all its languages are shown together", "тексты на всех языках показаны вместе")
        return self.rich_tree(parse_html(as_html(parted, dialect)), files)

    def rich_tree(self, root: Element, files: Files | None = None) -> str:
        return to_rich_text(root, lambda node: self._keep(node, files or {}))

    def stem(self, markup: str, dialect: str = "html", files: Files | None = None) -> str:
        self.text = self.rich(markup, dialect, files)
        return self.text

    def note(self, key: str, text: str) -> None:
        """Add to `explanation`, `feedback_right` or `feedback_wrong`."""
        if text and text not in self.common.get(key, ""):
            self.common[key] = f"{self.common.get(key, '')}\n\n{text}".strip()

    def new_id(self) -> str:
        slug = "-".join(re.findall(r"[^\W_]+", (self.title or self.text).lower()))[:50].strip("-") or "question"
        self.document.names[slug] += 1
        return slug if self.document.names[slug] == 1 else f"{slug}_{self.document.names[slug]}"

    def entry(self, build: Callable[[], Data | Source]) -> Entry:
        """Run a reader's `build`. Its failure is this question's alone."""
        outcome: Data
        try:
            built = build()
            outcome = {"problem": built} if isinstance(built, Source) else {"question": self._question(built)}
            outcome["warnings"] = tuple(self.warnings)
        except InputError as error:
            outcome = {"reason": Text(error.message("en"), error.message("ru"))}
        text = self.text or self.raw_text[:1000]
        return Entry(self.source_type, self.title, self.category, text, self.points, **outcome)

    def _question(self, body: Data) -> Question:
        self.text = self.text or self.rich(self.title, "plain")
        if not self.text:
            raise InputError("the question has no text", "у вопроса нет текста")
        own = {"title": self.title, "topic": " / ".join(self.category), "images": self.images, **self.common}
        points = {"points": min(self.points, 1000)} if self.points > 0 and self.points != 1 else {}
        given = {key: value for key, value in own.items() if value}
        return read_question({"id": self.new_id(), "text": self.text, **given, **points, **body})

    def _keep(self, node: Element, files: Files) -> str | None:
        address = (node.get("src") or node.get("data") or "").strip()
        shown = unquote(address[:120]) or node.tag
        try:
            picture = image_address(self._content(node, address, files))
            name = next((name for name, kept in self.images.items() if kept == picture), None)
            if name is None and len(self.images) == MAX_IMAGES:
                raise InputError(f"a question holds {MAX_IMAGES} at most", f"в вопросе их не больше {MAX_IMAGES}")
        except InputError as error:
            self.warn(f"“{shown}” is left out: {error}", f"«{shown}» пропущено: {error.message('ru')}")
            return None
        name = name or f"image-{len(self.images) + 1}"
        self.images[name] = picture
        return name

    def _content(self, node: Element, address: str, files: Files) -> bytes:
        if node.tag not in ("img", "object"):
            raise InputError("only pictures can be imported", "импортируются только изображения")
        if address.startswith("data:"):
            head, _, encoded = address.partition(",")
            return from_base64(unquote(encoded)) if head.endswith("base64") else unquote_to_bytes(encoded)
        if content := find_file(files, address) or find_file(self.document.files, address, self.document.folder):
            return content
        if address.startswith(("http:", "https:", "//")):
            raise InputError("the picture is on another site", "изображение находится на другом сайте")
        raise InputError("the file does not contain this picture", "этого изображения нет в файле")


def salvage(text: str, tag: str, fault: InputError) -> list[Element | Entry]:
    """The questions of a broken XML file. Those that are broken themselves are named, with the reason."""
    found = list(islice(parse_each(text, tag), MAX_QUESTIONS * 2))
    if not any(isinstance(each, Element) for each in found):
        raise fault
    return [each if isinstance(each, Element) else Entry("xml", "", (), "", reason=each.cause) for each in found]


def from_base64(encoded: str) -> bytes:
    try:
        return base64.b64decode(encoded + "==")
    except ValueError:
        return b""


def unknown_kind(name: str) -> InputError:
    about = next((about for names, about in _FOREIGN_KINDS.items() if re.search(names, name, re.I)), Text())
    return InputError(
        f"Stepmark has no question like “{name[:60]}”{about.en}",
        f"в Stepmark нет вопросов типа «{name[:60]}»{about.ru}",
    )
