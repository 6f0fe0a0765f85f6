"""One visit to the editor: the draft that the page began with, and what the author has made of it."""

from dataclasses import dataclass
from functools import cache
from typing import Self

from werkzeug.datastructures import MultiDict

from app.material.authoring.form import rows
from app.material.authoring.form.rows import Shape
from app.material.authoring.form.sheet import Entry, Sheet
from app.material.authoring.problem_form import PROBLEM_FORM
from app.material.authoring.question_form import question_form
from app.material.library import texts
from app.material.library.models import PROBLEM, Piece
from problems import catalogue
from problems.errors import InputError
from problems.fields import Fields, parse_toml
from problems.text import Text
from problems.writing import write_keys, write_problem


@dataclass
class Editing:
    """The page sends `base` back, so a save depends on nothing that may have changed meanwhile."""

    piece: Piece
    base: str
    form: Shape
    sheet: Sheet
    document: Entry

    @classmethod
    def opened(cls, piece: Piece, text: str, asked: MultiDict[str, str], lang: str) -> Self:
        document = parse_toml(text)
        sheet = Sheet(lang, bool(asked.get("bilingual")) or rows.has_two_languages(document))
        sheet.adding = (asked.get("add", ""), asked.get("shape", ""))
        sheet.blanks = asked.getlist("blank")[: rows.MAX_BLANKS]
        rows.show(form := _form_of(piece, document, lang), document, sheet)
        return cls(piece, text, form, sheet, document)

    @classmethod
    def posted(cls, piece: Piece, posted: MultiDict[str, str], lang: str) -> Self:
        values = {name: text.replace("\r\n", "\n") for name, text in posted.items()}
        base, (action, _, row) = values.get("base", ""), values.get("do", "").partition(":")
        sheet = Sheet(values.get("lang", lang), bool(values.get("bilingual")), values)
        sheet.published = cache(lambda: _published(piece))
        sheet.raising = row if action == "up" else ""
        form = _form_of(piece, before := parse_toml(base), lang)
        return cls(piece, base, form, sheet, rows.read(form, before, sheet))

    @property
    def text(self) -> str:
        """A file that the form has not changed keeps its comments and layout."""
        write = write_problem if self.piece.kind == PROBLEM else write_keys
        if (text := write(self.document)) != write(parse_toml(self.base)):
            return text
        return self.piece.text if self.piece.text.replace("\r\n", "\n") == self.base else self.base


def title_of(text: str) -> Text:
    try:
        document = Fields(parse_toml(text))
        return document.text("title") or document.text("text")
    except InputError:
        return Text()


def _published(piece: Piece) -> list[Entry]:
    digests = dict.fromkeys(version.digest for version in texts.versions_of(piece))
    return [parse_toml(texts.working_text(texts.stored(piece.kind, digest))[0]) for digest in digests]


def _form_of(piece: Piece, document: Entry, lang: str) -> Shape:
    if piece.kind == PROBLEM:
        return PROBLEM_FORM
    problems = {}
    if document.get("type") == "computed":
        problems = {name: own.title[lang] for name, own in texts.problem_ids(piece.course).items()}
        problems |= {entry.id: entry.title[lang] for entry in catalogue.entries() if entry.id not in problems}
    return question_form(document, problems)
