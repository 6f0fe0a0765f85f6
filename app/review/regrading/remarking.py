"""Marking one entry of a paper again. Its other parts are left alone, whatever the grader has learnt since."""

from app.papers.facts import answers
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Mark, Part
from app.papers.facts.queries import WITH_MARKS, load_paper
from app.papers.marks.locking import lock_paper
from app.papers.marks.marking import mark_part, renew_marks
from app.papers.marks.scoring import changing_marks, paper_score, part_score
from app.review.regrading.models import Regrade
from problems.text import Text

_KEPT = Text(
    "The marking of this step was corrected afterwards, and your earlier credit is kept.",
    "Проверку этого шага позже исправили; прежний балл за вами сохранён.",
)

Fresh = dict[Part, list[Mark]]


def fresh_marks(attempt: Attempt, regrade: Regrade, typed: dict[str, Typed]) -> Fresh:
    """Unsaved marks by the entry's rules as they now stand, with the teacher's overrides on them."""
    fresh = {}
    for part in attempt.parts:
        if part.entry_id == regrade.entry_id:
            fresh[part] = mark_part(part, typed, reveal=True) if regrade.marks_again else part.marks
            overrides = {mark.step: mark.override for mark in part.marks}
            for mark in fresh[part]:
                mark.override = overrides.get(mark.step)
    return fresh


def score_with(attempt: Attempt, fresh: Fresh) -> float:
    held = attempt.follow_through_held
    return paper_score(attempt, [part_score(part, fresh.get(part, part.marks), held) for part in attempt.parts])


def never_lower(fresh: Fresh) -> Fresh:
    """Each step keeps the credit that it had. A part that would lose all the same, as by a new step, stays as it is."""
    kept = {}
    for part, marks in fresh.items():
        stored = {mark.step: mark for mark in part.marks}
        for mark in marks:
            if (old := stored.get(mark.step)) and mark.credit < old.credit:
                mark.credit = old.credit
                mark.feedback_en, mark.feedback_ru = _KEPT.en, _KEPT.ru
        held = part.attempt.follow_through_held
        if part_score(part, marks, held) >= part_score(part, part.marks, held):
            kept[part] = marks
    return kept


def regrade_paper(attempt_id: int, regrade: Regrade) -> None:
    """A second run changes nothing."""
    attempt = load_paper(attempt_id, WITH_MARKS)
    saves, fresh = attempt.saves, fresh_marks(attempt, regrade, answers.latest(attempt_id))
    lock_paper(attempt)
    if attempt.marked_at is None or attempt.saves != saves:
        return  # It was reopened or changed meanwhile, and is marked by the new rules anyway.
    with changing_marks(attempt, "regrade"):
        if regrade.marks_again:
            for part, marks in (never_lower(fresh) if regrade.never_lower else fresh).items():
                renew_marks(part, marks)
