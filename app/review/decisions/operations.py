"""Overrides and appeals. None commits; each takes a mark from `locked_mark`."""

from app.base import clock
from app.papers.facts.models import Appeal, Mark, Ruling
from app.papers.facts.queries import lock_paper
from app.papers.facts.words import Queue, RulingKind
from app.papers.marks import credits
from app.papers.marks.audit import signed
from app.papers.marks.credits import Facts
from app.papers.marks.release import may_see_results
from app.papers.marks.scoring import changing_marks
from app.people.identity.models import Teacher
from problems.errors import InputError


def locked_mark(mark: Mark) -> Mark:
    """The mark read afresh, with its paper locked until the commit."""
    paper = lock_paper(mark.part.attempt)
    if paper.marked_at is None or not any(mark in part.marks for part in paper.parts):
        raise InputError(
            "This paper has been reopened or marked again. Open it anew.",
            "Эту работу вернули на доработку или перепроверили. Откройте её ещё раз.",
        )
    return mark


def override(mark: Mark, credit: float | None, comment: str, teacher: Teacher) -> None:
    """A credit of None gives the step back to automatic marking."""
    reason = "restored" if credit is None else "override"
    with signed(teacher.name, comment), changing_marks(mark.part.attempt, reason):
        _rule(mark, credit, comment)


def can_appeal(mark: Mark) -> bool:
    is_settled = mark.waits_in is None and credits.appeal_of(mark) is None
    return is_settled and mark.earned < 1 and not mark.part.entry.dropped


def send_appeal(mark: Mark, text: str) -> None:
    """An answer is appealed once. Sending it a second time changes nothing."""
    if credits.appeal_of(mark):
        return
    if not (may_see_results(mark.part.attempt) and can_appeal(mark)):
        raise InputError("This step cannot be appealed now.", "На этот шаг сейчас нельзя подать апелляцию.")
    with changing_marks(mark.part.attempt, "appeal"):
        mark.appeals.append(Appeal(text=text, about=mark.typed, earned_before=mark.earned))


def answer_appeal(mark: Mark, credit: float | None, reply: str, teacher: Teacher) -> None:
    """A credit of None keeps the mark."""
    appeal = credits.appeal_of(mark)
    if appeal is None or mark.waits_in != Queue.APPEALS:
        raise InputError(
            "This appeal has been answered already, or a correction has settled it.",
            "На эту апелляцию уже ответили, или её вопрос решён исправлением.",
        )
    with signed(teacher.name, reply), changing_marks(mark.part.attempt, "appeal"):
        appeal.reply, appeal.answered_at = reply, clock.now()
        appeal.earned_after = mark.earned if credit is None else credit
        if credit is not None:
            _rule(mark, credit, "")


def _rule(mark: Mark, credit: float | None, comment: str) -> None:
    for earlier in credits.rulings_on(Facts.of(mark.part), mark, RulingKind.OVERRIDE):
        earlier.withdrawn_at = clock.now()
    if credit is not None:
        terms = {"step": mark.step, "about": mark.typed, "credit": credit, "comment": comment}
        mark.part.rulings.append(Ruling(kind=RulingKind.OVERRIDE, **terms))
