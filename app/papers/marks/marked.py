"""What a page shows of a paper with its key: for a student after release, and for the teacher at any time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.papers.facts import answers, photos
from app.papers.facts.answers import Typed
from app.papers.facts.models import Appeal, Attempt, Mark, Part, Ruling
from app.papers.kinds import kind_of
from app.papers.marks import credits
from app.papers.marks.credits import Facts
from problems.text import Lang


@dataclass(frozen=True, slots=True)
class Panel:
    """Another feature's piece of a marked paper, for teachers and students alike.

    Its template is included with `attempt`, `viewer` and `data`, which `load` gives once a page.
    `place` is "paper" (above the parts), or "step" (under each mark, which it gets as `mark`).
    """

    place: str
    template: str
    load: Callable[[Attempt], Any] = lambda attempt: None


PANELS: list[Panel] = []


@dataclass(frozen=True, slots=True)
class MarkedPart:
    """`marks` is empty until the paper is marked."""

    part: Part
    template: str
    view: Any
    solution: Any
    typed: dict[str, str]
    marks: dict[str, Mark]

    def override_of(self, mark: Mark) -> Ruling | None:
        return credits.override_of(Facts.of(self.part), mark)

    def outcome_of(self, appeal: Appeal) -> str:
        return credits.appeal_outcome(Facts.of(self.part), appeal)


def marked_page(attempt: Attempt, typed: dict[str, Typed], lang: Lang) -> dict[str, Any]:
    """The context of results/parts.html. The paper may be a preview that is not stored."""
    is_stored = attempt.id is not None
    return {
        "attempt": attempt,
        "parts": [marked_part(part, answers.of_part(typed, part.position), lang) for part in attempt.parts],
        "panels": [(panel, panel.load(attempt)) for panel in PANELS] if attempt.marked_at else [],
        "photos": photos.of_paper(attempt) if is_stored and attempt.started_at else None,
    }


def marked_part(part: Part, typed: dict[str, Typed], lang: Lang) -> MarkedPart:
    kind = kind_of(part.entry)
    return MarkedPart(
        part=part,
        template=kind.result_template,
        view=kind.view(part, lang),
        solution=kind.solution(part, typed, lang),
        typed={step: kind.typed(part, step, typed) for step in kind.fields(part)},
        marks={mark.step: mark for mark in part.marks} if part.attempt and part.attempt.marked_at else {},
    )
