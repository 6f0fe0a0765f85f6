"""A paper's boxes as the cells into which a teacher copies them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from app.papers.attempts.filters import as_title
from app.papers.facts import answers
from app.papers.facts.models import Attempt, Part
from app.papers.kinds import kind_of
from app.printing.boxes import Box, boxes_of
from problems.errors import InputError
from problems.presentation.statement import Statement
from problems.text import Lang
from question_bank.fields import MAX_ANSWER_LENGTH, MAX_WRITTEN_LENGTH


@dataclass(frozen=True, slots=True)
class Reading:
    """A warning is about what the student wrote, and stops nothing. An error is a slip in copying it."""

    read_as: str = ""
    warning: str = ""
    error: str = ""


@dataclass
class Cell:
    part: Part
    box: Box
    caption: Markup
    saved: str
    text: str
    lang: Lang

    @property
    def name(self) -> str:
        return self.part.field(self.box.name)

    @property
    def max_length(self) -> int:
        return MAX_WRITTEN_LENGTH if self.box.lines else MAX_ANSWER_LENGTH

    @property
    def is_changed(self) -> bool:
        return self.text.split() != self.saved.split()

    def read(self, page_lang: Lang) -> Reading:
        if not self.text.strip():
            return Reading()
        try:
            self._check_length()
            picked = self.box.picked(self.text) if self.box.options else []
        except InputError as error:
            return Reading(error=error.message(page_lang))
        if self.box.options:
            return Reading("; ".join(_as_title(option.label, page_lang).striptags() for option in picked))
        preview = kind_of(self.part.entry).reading(self.part, self.box.name, self.text, self.lang)
        return Reading(preview.read_as or "", preview.warning or "") if preview else Reading()

    def _check_length(self) -> None:
        if len(self.text) > (most := self.max_length):
            raise InputError(f"At most {most} characters.", f"Не больше {most} знаков.")


def cells_of(attempt: Attempt, lang: Lang) -> list[Cell]:
    typed, cells = answers.latest(attempt.id), []
    for part in attempt.parts:
        view, own = kind_of(part.entry).view(part, lang), answers.of_part(typed, part.position)
        texts, boxes = {name: answer.text for name, answer in own.items()}, boxes_of(part, view, lang)
        for box in boxes:
            is_named = isinstance(view, Statement) or len(boxes) > 1
            caption = _as_title(box.label if is_named else view.text, lang)
            written = box.written(texts)
            cells.append(Cell(part, box, caption, written, written, own[box.name].lang if box.name in own else lang))
    return cells


def fill(cells: Sequence[Cell], form: Mapping[str, str], lang: Lang) -> None:
    """Only what differs from the page as it was served, so that a stale page cannot undo later work."""
    for cell in cells:
        text = form.get(cell.name, cell.text).replace("\r\n", "\n")
        if text.split() != form.get(f"was-{cell.name}", cell.saved).split():
            cell.text, cell.lang = text, lang


def changed_answers(cells: Sequence[Cell]) -> dict[str, str]:
    return {
        cell.part.field(name): text
        for cell in cells
        if cell.is_changed
        for name, text in cell.box.answers(cell.text).items()
    }


def find(papers: Sequence[Attempt], wanted: str) -> list[Attempt]:
    """By the printed number, or by the beginnings of the words of a name."""
    if numbered := [paper for paper in papers if str(paper.id) == wanted.strip(" №#")]:
        return numbered
    starts = _words(wanted)
    newest = {paper.student_id: paper for paper in papers}.values()
    return [
        paper
        for paper in newest
        if all(any(word.startswith(start) for word in _words(paper.student.name)) for start in starts)
    ]


def _words(name: str) -> list[str]:
    return name.casefold().replace("ё", "е").split()


def _as_title(label: str, lang: Lang) -> Markup:
    return label if isinstance(label, Markup) else as_title(label, lang)
