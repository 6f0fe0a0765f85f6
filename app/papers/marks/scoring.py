"""A paper's score, and the caches of it. Nothing here calls the grader, so an upgrade changes no score."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from app.base.db import db
from app.papers.facts.models import Attempt, Mark, Part
from app.papers.marks import credits, lateness
from app.papers.marks.credits import Facts
from app.papers.marks.signals import StepChange, judged_anew, marks_changed


def paper_score(attempt: Attempt, instead: Mapping[Part, Facts] | None = None) -> float:
    """The share of the points that the paper earns. A preview gives other facts for some parts."""
    shares = (
        (credits.part_score((instead or {}).get(part) or Facts.of(part)), part.entry.item.points)
        for part in attempt.parts
    )
    won = weighted_mean(shares)
    return 1.0 if won is None else won * (1 - lateness.late_share(attempt, lateness.days_late(attempt)))


def weighted_mean(weighted: Iterable[tuple[float | None, float]]) -> float | None:
    """Of shares with their weights. A share of None is left out."""
    known = [(share, weight) for share, weight in weighted if share is not None]
    whole = sum(weight for _, weight in known)
    return sum(share * weight for share, weight in known) / whole if whole else None


@contextmanager
def changing_marks(attempt: Attempt, reason: str) -> Iterator[None]:
    """Change the facts of a marked paper inside this. Its caches are then renewed, and `marks_changed` is sent."""
    score, before = attempt.score, _earned(attempt)
    grounds = _grounds(attempt)
    yield
    for part in attempt.parts:
        renew_caches(part)
    attempt.days_late = lateness.days_late(attempt)
    attempt.late_share = lateness.late_share(attempt, attempt.days_late)
    attempt.score = paper_score(attempt)
    after = _earned(attempt)
    attempt.is_provisional = any(mark.waits_in for mark in after) or any(flag.is_waiting for flag in attempt.flags)
    attempt.revision += 1
    db.session.flush()
    steps = [StepChange(mark, before.get(mark), now) for mark, now in after.items() if now != before.get(mark)]
    if steps or score is None or abs(attempt.score - score) > credits.NOISE:
        marks_changed.send(attempt, before=score, reason=reason, steps=steps)
    if score is None or _grounds(attempt) != grounds:
        judged_anew.send(attempt)


def take_back_marks(attempt: Attempt) -> None:
    """For a paper that is reopened. Its rows of marks stay, with the decisions about them, until it is marked again."""
    before = attempt.score
    attempt.marked_at = attempt.marking_failed_at = attempt.taken_at = attempt.score = None
    attempt.is_provisional = False
    attempt.revision += 1
    if before is not None:
        marks_changed.send(attempt, before=before, reason="reopened", steps=[])


def renew_caches(part: Part) -> None:
    facts = Facts.of(part)
    for mark in part.marks:
        mark.earned, mark.basis = credits.step_credit(facts, mark)
        mark.waits_in = credits.waits_in(facts, mark)
    if facts.flag:
        facts.flag.is_waiting = credits.is_flag_waiting(facts)
    part.score = credits.part_score(facts)


def _grounds(attempt: Attempt) -> list[tuple[object, ...]]:
    return [(part.answers_digest, part.key_digest, part.tolerance) for part in attempt.parts]


def _earned(attempt: Attempt) -> dict[Mark, float]:
    return {mark: mark.earned for part in attempt.parts for mark in part.marks}
