"""Marking one entry of a paper again. Its other parts are left alone, whatever the grader has learnt since.

The preview and the regrade both start from `outcomes_of`, so what is applied is what was shown.
"""

from collections.abc import Sequence
from typing import NamedTuple

from app.base.db import db
from app.papers.attempts.operations import refresh_writable
from app.papers.dealing.corrections import show_newest_text
from app.papers.facts import answers
from app.papers.facts.answers import History
from app.papers.facts.models import Attempt, Part, Ruling, Try, is_same_text
from app.papers.facts.queries import WITH_MARKS, load_paper, lock_paper
from app.papers.facts.words import RulingKind
from app.papers.marks import credits
from app.papers.marks.credits import NOISE, Facts
from app.papers.marks.marking import Verdicts, mark_part, renew_marks
from app.papers.marks.scoring import changing_marks
from app.review.regrading.models import Regrade, key_in


class Outcome(NamedTuple):
    """What a regrade makes of one part. Nothing in it is stored."""

    facts: Facts
    # None where only the item's worth changes.
    verdicts: Verdicts | None
    # What keeps the part's earlier credit, if no mark is to be lowered.
    floors: list[Ruling]

    @property
    def never_lowered(self) -> Facts:
        return self.facts._replace(rulings=[*self.facts.rulings, *self.floors])


def outcomes_of(attempt: Attempt, regrade: Regrade) -> dict[Part, Outcome]:
    log = answers.history(attempt.id) if regrade.marks_again else []
    return {part: _outcome(part, regrade, log) for part in attempt.parts if part.entry_id == regrade.entry_id}


def regrade_paper(attempt_id: int, regrade: Regrade) -> None:
    """For any paper that has the entry, marked or not. A second run changes nothing."""
    while True:
        if db.session.get(Attempt, attempt_id, populate_existing=True) is None:
            return
        attempt = load_paper(attempt_id, WITH_MARKS)
        seen, outcomes = _state(attempt), outcomes_of(attempt, regrade)
        if _state(lock_paper(attempt)) == seen:
            break
        db.session.commit()  # It changed while the grader ran.
    if attempt.marked_at:
        with changing_marks(attempt, "regrade"):
            _store(outcomes, regrade, with_marks=True)
        return
    _store(outcomes, regrade, with_marks=False)
    attempt.revision += 1  # Someone may be marking it by the old rules just now.
    if not attempt.submitted_at:
        show_newest_text(attempt)
    if attempt.is_open:
        refresh_writable(attempt)


def _state(attempt: Attempt) -> tuple[object, ...]:
    """An open paper's answers may go on changing: its regrade rests only on its checks."""
    return attempt.revision, attempt.marked_at and attempt.saves, sum(len(part.tries) for part in attempt.parts)


def _store(outcomes: dict[Part, Outcome], regrade: Regrade, with_marks: bool) -> None:
    for part, outcome in outcomes.items():
        for stored, judged in zip(part.tries, outcome.facts.tries, strict=True):
            stored.corrected_credit = judged.corrected_credit
        if regrade.never_lower:
            part.rulings += outcome.floors
        if with_marks and outcome.verdicts:
            renew_marks(part, outcome.verdicts)


def _outcome(part: Part, regrade: Regrade, log: History) -> Outcome:
    old = Facts.of(part)._replace(is_dropped=False)
    if not regrade.marks_again or not (part.marks or part.tries):
        return Outcome(old._replace(is_dropped=regrade.after["dropped"]), None, [])
    tries = _judged_again(part, regrade, log)
    typed = {answer.field: answer for _, answer in log}
    verdicts = mark_part(part, typed, key=key_in(regrade.after), tries=tries)
    new = old._replace(marks=verdicts.marks, answers_digest=verdicts.answers_digest, tries=tries)
    floors = _floors(old, new, regrade) + _floors_for_checks(part, tries, regrade)
    return Outcome(new._replace(is_dropped=regrade.after["dropped"]), verdicts, floors)


def _judged_again(part: Part, regrade: Regrade, log: History) -> list[Try]:
    """Copies of the part's tries, each with what the corrected key gives for the answers as they then stood."""
    judged, by_moment = [], {}
    for tried in part.tries:
        then = answers.as_of(log, tried.checked_at)
        if (moment := answers.digest_of(answers.of_part(then, part.position))) not in by_moment:
            by_moment[moment] = {mark.step: mark for mark in mark_part(part, then, key=key_in(regrade.after)).marks}
        credit = mark.credit if (mark := by_moment[moment].get(tried.step)) else tried.credit
        kept = {name: getattr(tried, name) for name in ("step", "typed", "meaning", "credit", "spent")}
        judged.append(Try(**kept, corrected_credit=None if abs(credit - tried.credit) < NOISE else credit))
    return judged


def _floors(old: Facts, new: Facts, regrade: Regrade) -> list[Ruling]:
    """Each step keeps the credit that it had. So does a part that would lose all the same, as by a new step."""
    floors, fresh = [], {mark.step: mark for mark in new.marks}
    for mark in old.marks:
        had, now = credits.before_penalty(old, mark).earned, fresh.get(mark.step)
        if now and is_same_text(now.typed, mark.typed) and credits.before_penalty(new, now).earned < had - NOISE:
            floors.append(_floor(regrade, mark.step, mark.typed, had))
    kept, had = credits.part_score(new._replace(rulings=[*new.rulings, *floors])), credits.part_score(old)
    if old.marks and old.answers_digest in ("", new.answers_digest) and kept < had - NOISE:
        floors.append(_floor(regrade, None, new.answers_digest, had))
    return floors


def _floors_for_checks(part: Part, judged: Sequence[Try], regrade: Regrade) -> list[Ruling]:
    """A student who is still working, and was told that an answer is right, keeps that too."""
    return [
        _floor(regrade, tried.step, tried.typed, tried.credit)
        for tried, now in zip(part.tries, judged, strict=True)
        if not part.attempt.marked_at and tried.corrected_credit is None
        if now.corrected_credit is not None and now.corrected_credit < tried.credit
    ]


def _floor(regrade: Regrade, step: str | None, about: str, credit: float) -> Ruling:
    return Ruling(kind=RulingKind.FLOOR, step=step, about=about, credit=credit, regrade_id=regrade.id)
