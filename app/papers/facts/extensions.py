"""Reading the stored extensions, and keeping each paper's allowance equal to them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from sqlalchemy import select

from app.assignments.models import Assignment
from app.base.db import db
from app.papers.facts import timing
from app.papers.facts.models import Attempt, Extension
from app.papers.facts.words import ExtensionKind


def standing_extensions(assignment: Assignment) -> Sequence[Extension]:
    query = select(Extension).filter_by(assignment_id=assignment.id, withdrawn_at=None)
    return db.session.scalars(query.order_by(Extension.id)).all()


def common_extensions(assignment: Assignment) -> Sequence[Extension]:
    query = select(Extension).filter_by(assignment_id=assignment.id, attempt_id=None, withdrawn_at=None)
    return db.session.scalars(query.order_by(Extension.id)).all()


def common_allowance(assignment: Assignment) -> timing.Allowance:
    """What everyone has been given, and so what a new paper starts with."""
    return timing.allowance(common_extensions(assignment))


def reopenings(attempt: Attempt) -> list[Extension]:
    """Those that have moved the paper's present due date. A later window of its own starts afresh."""
    query = select(Extension).filter_by(attempt_id=attempt.id, withdrawn_at=None).order_by(Extension.id)
    found: list[Extension] = []
    for extension in db.session.scalars(query):
        if extension.kind == ExtensionKind.WINDOW:
            found.clear()
        elif extension.kind == ExtensionKind.REOPENING:
            found.append(extension)
    return found


def renew_allowances(assignment: Assignment, papers: Iterable[Attempt]) -> None:
    by_paper = defaultdict(list)
    for extension in standing_extensions(assignment):
        by_paper[extension.attempt_id].append(extension)
    for paper in papers:
        own = sorted([*by_paper[None], *by_paper[paper.id]], key=lambda extension: extension.id)
        paper.extra_minutes, paper.own_close, paper.cut_off_at = timing.allowance(own, paper.started_at)
