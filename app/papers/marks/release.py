"""The one place that decides whether a student may see marks, keys and solutions."""

from collections.abc import Collection

from sqlalchemy import ColumnElement, or_, select
from sqlalchemy.orm import aliased

from app.assignments.models import Assignment, Entry, Release
from app.base import clock
from app.base.db import db
from app.papers.facts import timing
from app.papers.facts.models import Attempt, Part
from app.papers.facts.queries import GROUP_PARTS, current_papers
from app.people.identity.models import Student


def is_released(assignment: Assignment) -> bool:
    if assignment.released_at or assignment.release == Release.ON_SUBMIT:
        return True
    return assignment.release == Release.AFTER_CLOSE and bool(assignment.keys_out_at or every_window_closed(assignment))


def keep_results_out(assignment: Assignment, newcomers: Collection[int] = ()) -> None:
    """Call it before one student gets a later window, so that this does not hide the results from all the others.

    `newcomers` are the ids of students who have only now joined the group.
    """
    is_waiting = assignment.release == Release.AFTER_CLOSE and assignment.published_at and not assignment.keys_out_at
    if is_waiting and has_results(assignment) and every_window_closed(assignment, newcomers):
        assignment.keys_out_at = clock.now()


def has_results(assignment: Assignment) -> bool:
    """Whether any paper has ended. Until then nobody has seen a key, even if every window has closed."""
    has_ended = or_(Attempt.submitted_at.is_not(None), Attempt.ends_at < clock.now() - timing.GRACE)
    ended = select(Attempt.id).where(Attempt.assignment_id == assignment.id, has_ended)
    return db.session.scalar(ended.limit(1)) is not None


def set_released(assignment: Assignment, is_shown: bool) -> None:
    assignment.released_at = (assignment.released_at or clock.now()) if is_shown else None


def may_see_results(attempt: Attempt) -> bool:
    return attempt.marked_at is not None and is_released(attempt.assignment) and not _is_retaking(attempt)


def every_window_closed(assignment: Assignment, ignoring: Collection[int] = ()) -> bool:
    """Whether nobody can still work on a first attempt. A retake does not hold back the others' results."""
    cutoff = clock.now() - timing.GRACE
    if assignment.last_moment and assignment.last_moment >= cutoff:
        return False
    unfinished = (Attempt.assignment_id == assignment.id, Attempt.number == 1, Attempt.submitted_at.is_(None))
    running = or_(Attempt.ends_at.is_(None), Attempt.ends_at >= cutoff)
    if db.session.scalar(select(Attempt.id).where(*unfinished, Attempt.started_at.is_not(None), running).limit(1)):
        return False
    # A missed paper that a fresh one has replaced can never be started.
    later = aliased(Attempt)
    replaced = select(later.student_id).where(later.assignment_id == assignment.id, later.number > 1)
    allowances = db.session.execute(
        select(Student.time_factor, Attempt.extra_minutes, Attempt.own_close, Attempt.cut_off_at)
        .join(Attempt.student)
        .where(*unfinished, Attempt.started_at.is_(None), Student.group_id == assignment.group_id, ~Student.archived)
        .where(Student.id.not_in(ignoring), Student.id.not_in(replaced))
        .distinct()
    )
    closes = [timing.window_close(assignment, row.time_factor, timing.Allowance._make(row[1:])) for row in allowances]
    return all(close and close < cutoff for close in closes)


def _is_retaking(attempt: Attempt) -> bool:
    """An earlier paper's solutions would answer the open one."""
    if attempt.assignment.fresh_variants:
        return False
    open_paper = select(Attempt.id).where(
        Attempt.assignment_id == attempt.assignment_id,
        Attempt.student_id == attempt.student_id,
        Attempt.started_at.is_not(None),
        Attempt.submitted_at.is_(None),
    )
    return db.session.scalar(open_paper.limit(1)) is not None


def papers_with_keys_out(assignment: Assignment, *which: ColumnElement[bool]) -> dict[Attempt, list[Part]]:
    """Papers that can still be worked on, with their questions whose keys students can already read."""
    if not are_solutions_out(assignment) or not (shown := answered_questions(assignment)):
        return {}
    unfinished = current_papers(Attempt.assignment_id == assignment.id, Attempt.submitted_at.is_(None), *which)
    papers = db.session.scalars(unfinished.order_by(Student.position, Attempt.number).options(GROUP_PARTS)).all()
    newest = {paper.student_id: paper for paper in papers}.values()
    known = {
        paper: [part for part in paper.parts if part.entry in shown and part.entry.item.points] for paper in newest
    }
    return {paper: parts for paper, parts in known.items() if parts and not timing.is_missed(paper)}


def answered_questions(assignment: Assignment) -> set[Entry]:
    """The questions that stand on papers which are handed in. A problem is not among them: its data are one's own."""
    handed_in = (Attempt.assignment_id == assignment.id, Attempt.submitted_at.is_not(None))
    dealt = select(Part.entry_id).join(Part.attempt).where(*handed_in)
    return set(db.session.scalars(select(Entry).where(Entry.id.in_(dealt), Entry.kind == "question")))


def are_solutions_out(assignment: Assignment) -> bool:
    """Whether the group has been shown solutions that were meant to wait until everyone had finished."""
    return assignment.release != Release.ON_SUBMIT and is_released(assignment)
