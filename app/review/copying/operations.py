"""Flagging a paper, and the teacher's word on it. Neither commits."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import joinedload

from app.assignments.contents import key_problem
from app.assignments.models import Mode
from app.base.db import db
from app.papers.facts import answers
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt, Part
from app.papers.kinds import kind_of
from app.papers.marks.audit import signed
from app.papers.marks.locking import lock_paper
from app.papers.marks.scoring import changing_marks
from app.people.identity.models import Teacher
from app.review.copying.models import WITHHELD, Suspicion
from grader.copying import FEWEST_STRAYS, Variants, is_stray
from grader.verdicts import Verdict
from problems.errors import InputError

WITH_SOURCE = joinedload(Suspicion.source).joinedload(Attempt.student)


def suspicions_of(attempt: Attempt) -> Sequence[Suspicion]:
    query = select(Suspicion).filter_by(attempt_id=attempt.id).order_by(Suspicion.position).options(WITH_SOURCE)
    return db.session.scalars(query.execution_options(populate_existing=True)).all()


def parts_to_check(attempt: Attempt) -> list[Part]:
    if attempt.assignment.mode == Mode.PRACTICE:
        return []
    return [part for part in attempt.parts if part.entry.kind == "problem" and len(_strays(part)) >= FEWEST_STRAYS]


def check(attempt: Attempt) -> None:
    """Bring the paper's undecided flags up to date with its answers."""
    typed, saves = answers.latest(attempt.id), attempt.saves
    found = [flag for part in parts_to_check(attempt) if (flag := _suspicion(part, typed))]
    if not found and not attempt.follow_through_held:
        return
    lock_paper(attempt)
    if attempt.marked_at is None or attempt.saves != saves:
        return  # Its next marking asks for another check.
    known = {flag.position: flag for flag in suspicions_of(attempt)}
    for flag in found:
        if (earlier := known.pop(flag.position, None)) is None:
            db.session.add(flag)
        elif earlier.decision is None:
            earlier.source_id, earlier.steps = flag.source_id, flag.steps
    for flag in known.values():
        if flag.decision is None:
            db.session.delete(flag)
    with changing_marks(attempt, "flagged"):
        _hold_while_undecided(attempt)


def decide(flag: Suspicion, decision: str, comment: str, teacher: Teacher) -> None:
    """Withheld credit becomes an override of 0, which the teacher can undo and the student can appeal."""
    attempt = lock_paper(flag.attempt)
    if attempt.marked_at is None or flag not in suspicions_of(attempt) or flag.decision:
        raise InputError("This flag no longer waits for a decision.", "По этой работе решение уже не требуется.")
    flag.decision = decision
    with signed(teacher.name), changing_marks(attempt, decision):
        for mark in attempt.parts[flag.position - 1].marks:
            if decision == WITHHELD and mark.verdict == Verdict.FOLLOW_THROUGH and mark.override is None:
                mark.override, mark.comment = 0.0, comment
        _hold_while_undecided(attempt)


def _hold_while_undecided(attempt: Attempt) -> None:
    attempt.follow_through_held = any(flag.decision is None for flag in suspicions_of(attempt))


def _strays(part: Part) -> list[str]:
    return [mark.step for mark in part.marks if is_stray(mark.verdict, mark.credit) and not mark.is_choice]


def _suspicion(part: Part, typed: dict[str, Typed]) -> Suspicion | None:
    classmates = db.session.execute(
        select(Part.attempt_id, Part.variant)
        .join(Part.attempt)
        .where(Part.entry_id == part.entry_id, Attempt.student_id != part.attempt.student_id)
        # Where several share a variant, the one who began first is named.
        .order_by(Attempt.started_at.asc().nulls_last(), Attempt.id)
    ).all()
    givens = [part.variant["given"], *(row.variant["given"] for row in classmates)]
    own = answers.of_part(typed, part.position)
    texts = {name: (kind_of(part.entry).typed(part, name, own), answer.lang) for name, answer in own.items()}
    if (match := Variants(key_problem(part.entry), givens).source_of(0, texts, _strays(part))) is None:
        return None
    source_id = classmates[match.variant - 1].attempt_id
    return Suspicion(attempt_id=part.attempt_id, position=part.position, source_id=source_id, steps=list(match.steps))
