"""Where a student stands at an assignment. Pages, exports, LTI and the command line all ask here."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from app.assignments.models import Counting
from app.papers.facts import timing
from app.papers.facts.models import Attempt
from app.papers.marks.credits import NOISE
from app.papers.marks.release import is_released


@dataclass(frozen=True, slots=True)
class Standing:
    """One student at one assignment. `counted` is the paper that gives the mark, if it may be shown."""

    papers: list[Attempt]
    counted: Attempt | None

    @property
    def latest(self) -> Attempt:
        return self.papers[-1]

    @property
    def state(self) -> str:
        return state_of(self.latest)

    @property
    def score(self) -> float | None:
        return self.counted.score if self.counted else None

    @property
    def is_provisional(self) -> bool:
        """Whether the score may yet change by the teacher's word."""
        return self.counted is not None and self.counted.is_provisional


def counted(attempts: Iterable[Attempt], counting: str) -> Attempt | None:
    """Which of one student's attempts at an assignment gives the mark."""
    marked = sorted((attempt for attempt in attempts if attempt.score is not None), key=lambda attempt: attempt.number)
    if not marked:
        return None
    if counting == Counting.BEST:
        # Of equal scores the first counts, though one may come out a hair higher from being added up otherwise.
        best = max(attempt.score or 0.0 for attempt in marked)
        return next(attempt for attempt in marked if (attempt.score or 0.0) > best - NOISE)
    return marked[0] if counting == Counting.FIRST else marked[-1]


def state_of(attempt: Attempt) -> str:
    if attempt.marked_at:
        return "marked"
    if attempt.marking_failed_at:
        return "failed"
    if attempt.submitted_at or timing.is_overdue(attempt):
        return "marking"
    if attempt.started_at:
        return "open"
    if timing.is_missed(attempt):
        return "missed"
    return "early" if timing.is_early(attempt) else "new"


def standings(attempts: Sequence[Attempt], for_teacher: bool = False) -> list[Standing]:
    """From papers in order of assignment or of student, and then of number."""
    found = []
    for _, grouped in groupby(attempts, lambda attempt: (attempt.assignment_id, attempt.student_id)):
        papers = list(grouped)
        best = counted(papers, papers[0].assignment.counting)
        found.append(Standing(papers, best if best and (for_teacher or is_released(best.assignment)) else None))
    return found
