"""Flagging a paper, and the teacher's word on it. Neither commits."""

from sqlalchemy.orm import joinedload

from app.assignments.models import Mode
from app.base.db import db
from app.papers.facts import answers
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Part, Suspicion, is_same_text
from app.papers.facts.queries import lock_paper
from app.papers.facts.words import Decision
from app.papers.kinds import kind_of
from app.papers.marks.audit import signed
from app.papers.marks.credits import Facts, standing_flag
from app.papers.marks.scoring import changing_marks
from app.people.identity.models import Teacher
from app.review.copying.keys import source_of
from grader.copying import FEWEST_STRAYS, is_stray
from problems.errors import InputError

WITH_SOURCE = joinedload(Suspicion.source).joinedload(Attempt.student)


def suspicions_of(attempt: Attempt) -> list[Suspicion]:
    return [flag for part in attempt.parts if (flag := standing_flag(Facts.of(part)))]


def parts_to_check(attempt: Attempt) -> list[Part]:
    if attempt.assignment.mode == Mode.PRACTICE:
        return []
    return [part for part in attempt.parts if part.entry.kind == "problem" and len(_strays(part)) >= FEWEST_STRAYS]


def check(attempt: Attempt) -> None:
    """Bring the paper's flags up to date with its answers and keys. A decision stands while its evidence does."""
    typed, revision = answers.latest(attempt.id), attempt.revision
    found = [flag for part in parts_to_check(attempt) if (flag := _suspicion(part, typed))]
    if not found and not attempt.flags:
        return None
    lock_paper(attempt)
    if attempt.marked_at is None:
        return None  # Its next marking asks for another check.
    if attempt.revision != revision:
        db.session.commit()
        return check(attempt)
    known = {flag.position: flag for flag in attempt.flags}
    with changing_marks(attempt, "flagged"):
        attempt.flags = [_renewed(known[new.position], new) if new.position in known else new for new in found]
    return None


def _renewed(flag: Suspicion, found: Suspicion) -> Suspicion:
    if not all(is_same_text(text, flag.about.get(step, "")) for step, text in found.about.items()):
        flag.decision = None
    flag.source_id, flag.about = found.source_id, found.about
    return flag


def decide(flag: Suspicion, decision: Decision | None, teacher: Teacher) -> None:
    """None takes an earlier decision back."""
    attempt = lock_paper(flag.attempt)
    if attempt.marked_at is None or flag not in attempt.flags or (decision and flag.decision not in (None, decision)):
        raise InputError("This flag no longer waits for a decision.", "По этой работе решение уже не требуется.")
    with signed(teacher.name), changing_marks(attempt, decision or "flagged"):
        flag.decision = decision


def _strays(part: Part) -> list[str]:
    return [mark.step for mark in part.marks if is_stray(mark.verdict, mark.credit) and not mark.is_choice]


def _suspicion(part: Part, typed: dict[str, Typed]) -> Suspicion | None:
    own = answers.of_part(typed, part.position)
    texts = {name: (kind_of(part.entry).typed(part, name, own), answer.lang) for name, answer in own.items()}
    if (source := source_of(part, texts, _strays(part))) is None:
        return None
    about = {mark.step: mark.typed for mark in part.marks if mark.step in source.steps}
    return Suspicion(position=part.position, source_id=source.attempt_id, about=about)
