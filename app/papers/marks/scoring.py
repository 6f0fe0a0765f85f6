"""From stored marks to scores. Nothing here calls the grader, so an upgrade changes no score."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from app.assignments.models import Counting
from app.base.db import db
from app.papers.facts.models import Attempt, Mark, Part
from app.papers.marks.signals import StepChange, marks_changed


def earned(mark: Mark, follow_through_held: bool = False) -> float:
    if mark.override is not None:
        return mark.override
    if follow_through_held and mark.verdict == "follow_through":
        return 0.0
    return mark.credit * (1 - mark.penalty)


def part_score(part: Part, marks: Sequence[Mark], follow_through_held: bool = False) -> float:
    """The mean credit of the asked steps, less a step's credit for each choice out of range."""
    steps = [earned(mark, follow_through_held) for mark in marks if not mark.is_choice]
    if part.entry.dropped or not steps:
        return 1.0
    lost = sum(1 - earned(mark) for mark in marks if mark.is_choice)
    return max(0.0, (sum(steps) - lost) / len(steps))


def paper_score(attempt: Attempt, part_scores: Sequence[float]) -> float:
    points = [part.entry.item.points for part in attempt.parts]
    won = sum(worth * score for worth, score in zip(points, part_scores, strict=True))
    return won / sum(points) * (1 - attempt.late_share) if sum(points) else 1.0


def weighted_mean(weighted: Iterable[tuple[float | None, float]]) -> float | None:
    """Of shares with their weights. A share of None is left out."""
    known = [(share, weight) for share, weight in weighted if share is not None]
    whole = sum(weight for _, weight in known)
    return sum(share * weight for share, weight in known) / whole if whole else None


@contextmanager
def changing_marks(attempt: Attempt, reason: str) -> Iterator[None]:
    """Change a paper's marks inside this: its scores are then added up again, and `marks_changed` is sent."""
    score, credits = attempt.score, _credits(attempt)
    yield
    for part in attempt.parts:
        part.score = part_score(part, part.marks, attempt.follow_through_held)
    attempt.score = paper_score(attempt, [part.score or 0.0 for part in attempt.parts])
    steps = [
        StepChange(mark, credits.get(mark), credit)
        for mark, credit in _credits(attempt).items()
        if credit != credits.get(mark)
    ]
    db.session.flush()
    if steps or attempt.score != score:
        marks_changed.send(attempt, before=score, reason=reason, steps=steps)


def counted(attempts: Iterable[Attempt], counting: str) -> Attempt | None:
    """Which of one student's attempts at an assignment gives the mark."""
    marked = sorted((attempt for attempt in attempts if attempt.score is not None), key=lambda attempt: attempt.number)
    if not marked:
        return None
    if counting == Counting.BEST:
        return max(marked, key=lambda attempt: attempt.score or 0.0)
    return marked[0] if counting == Counting.FIRST else marked[-1]


def _credits(attempt: Attempt) -> dict[Mark, float]:
    return {mark: earned(mark, attempt.follow_through_held) for part in attempt.parts for mark in part.marks}
