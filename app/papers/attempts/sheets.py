"""What the student's page shows of each part of a paper, and what its form sends back."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from markupsafe import Markup

from app.papers.attempts.checking import shown_tries
from app.papers.facts import answers
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Part, Try
from app.papers.kinds import kind_of
from app.papers.marks.tries import tries_left
from grader.reading import Preview
from problems.text import Lang

SAVED_PREFIX = "saved-"


@dataclass(frozen=True)
class Sheet:
    part: Part
    template: str
    lang: Lang
    answers: dict[str, Typed]
    readings: dict[str, Preview]
    # The check of each step whose answer has not changed since.
    tried: dict[str, Try]
    hints: dict[str, list[Markup]]

    @cached_property
    def view(self) -> Any:
        return kind_of(self.part.entry).view(self.part, self.lang)

    def text(self, name: str) -> str:
        return self.answers[name].text if name in self.answers else ""

    def tries_left(self, step: str) -> int | None:
        return tries_left(self.part, step)


class Doubt(NamedTuple):
    position: int
    label: str
    anchor: str
    warning: str


def sheets_of(attempt: Attempt, typed: dict[str, Typed], lang: Lang) -> list[Sheet]:
    return [_sheet(part, answers.of_part(typed, part.position), lang) for part in attempt.parts]


def _sheet(part: Part, typed: dict[str, Typed], lang: Lang) -> Sheet:
    kind = kind_of(part.entry)
    tried = shown_tries(part, typed)
    hints = kind.hints(part, typed, lang) if part.attempt.assignment.hints else {}
    return Sheet(part, kind.paper_template, lang, typed, readings(part, typed), tried, hints)


def readings(part: Part, typed: dict[str, Typed]) -> dict[str, Preview]:
    """Each answer is read in the language that it was typed in, as it will be when it is marked."""
    kind = kind_of(part.entry)
    found = {name: kind.reading(part, name, a.text, a.lang) for name, a in typed.items() if a.text.strip()}
    return {name: reading for name, reading in found.items() if reading}


def doubts(sheets: Iterable[Sheet], lang: Lang) -> list[Doubt]:
    """The steps that are blank, or whose text may not be read as the student meant. An untouched part is one line."""
    found = []
    for sheet in sheets:
        part, kind = sheet.part, kind_of(sheet.part.entry)
        labels = kind.columns(part.entry, lang)
        if not any(answer.text.strip() for answer in sheet.answers.values()) and kind.fields(part):
            found.append(Doubt(part.position, getattr(sheet.view, "title", ""), f"part-{part.position}", ""))
            continue
        for step, names in kind.fields(part).items():
            warning = next((w for name in names if name in sheet.readings and (w := sheet.readings[name].warning)), "")
            # A choice has no column, and may be left blank.
            is_wanted = step in labels or not labels
            if warning or (is_wanted and not kind.typed(part, step, sheet.answers).strip()):
                anchor = f"step-{part.field(step)}" if step in labels else f"part-{part.position}"
                label = labels[step][1] if step in labels else getattr(sheet.view, "title", "")
                found.append(Doubt(part.position, label, anchor, warning))
    return found


def changed_answers(form: Mapping[str, str], lang: Lang, stamp: int) -> list[Typed]:
    """Only what differs from the page as it was served, so that a stale page cannot undo later work."""
    saved = {key.removeprefix(SAVED_PREFIX): text for key, text in form.items() if key.startswith(SAVED_PREFIX)}
    return [
        Typed(field, form.get(field, "").replace("\r\n", "\n"), lang, stamp)
        for field, text in saved.items()
        if form.get(field, "") != text
    ]


def paper_key(attempt: Attempt) -> str:
    """Names a paper in a browser's storage. An id would not do: a restored or another installation reuses ids."""
    paper = f"storage/{attempt.assignment.seed}/{attempt.student_id}/{attempt.number}"
    return hashlib.sha256(paper.encode()).hexdigest()[:20]
