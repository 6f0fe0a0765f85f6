"""The preview and the regrade itself. Each paper is its own transaction, so a killed worker loses nothing."""

import hashlib

from sqlalchemy import ColumnElement, select

from app.assignments.models import Entry
from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import report_progress, task
from app.papers.facts.models import Attempt, Part
from app.papers.facts.queries import GROUP_FACTS
from app.papers.marks.audit import signed
from app.papers.marks.credits import NOISE
from app.papers.marks.owed import catch_up_fully
from app.papers.marks.scoring import paper_score
from app.review.regrading.models import Regrade
from app.review.regrading.remarking import outcomes_of, regrade_paper

_PROGRESS_EVERY = 25


@task("regrading.preview")
def preview(job: Job, regrade_id: int) -> None:
    if (regrade := db.session.get(Regrade, regrade_id)) is None or regrade.applied_at:
        return
    catch_up_fully(Attempt.assignment_id == regrade.entry.item.assignment_id)
    # Taken before the papers are read, so that whatever changes meanwhile makes the preview stale.
    basis, changes = basis_of(regrade.entry), []
    query = select(Attempt).where(_has(regrade.entry), Attempt.score.is_not(None)).order_by(Attempt.id)
    papers = db.session.scalars(query.options(*GROUP_FACTS).execution_options(populate_existing=True)).unique().all()
    for done, paper in enumerate(papers):
        if done % _PROGRESS_EVERY == 0:
            report_progress(job, done, len(papers))
        outcomes = outcomes_of(paper, regrade)
        scores = [
            paper_score(paper, {part: outcome.facts for part, outcome in outcomes.items()}),
            paper_score(paper, {part: outcome.never_lowered for part, outcome in outcomes.items()}),
        ]
        if any(abs(score - (paper.score or 0.0)) > NOISE for score in scores):
            changes.append([paper.id, paper.score, *scores])
    regrade.preview, regrade.basis = changes, basis


@task("regrading.apply")
def apply(job: Job, regrade_id: int) -> None:
    if (regrade := db.session.get(Regrade, regrade_id)) is None:
        return
    ids = db.session.scalars(select(Attempt.id).where(_has(regrade.entry)).order_by(Attempt.id)).all()
    with signed(regrade.author):
        for done, attempt_id in enumerate(ids, 1):
            regrade_paper(attempt_id, regrade)
            report_progress(job, done, len(ids))


def basis_of(entry: Entry) -> str:
    """A digest that changes whenever a handed-in paper with this entry does, or another is handed in."""
    handed_in = select(Attempt.id, Attempt.revision).where(_has(entry), Attempt.submitted_at.is_not(None))
    rows = [tuple(row) for row in db.session.execute(handed_in.order_by(Attempt.id))]
    return hashlib.sha256(repr(rows).encode()).hexdigest()[:16]


def _has(entry: Entry) -> ColumnElement[bool]:
    return Attempt.id.in_(select(Part.attempt_id).where(Part.entry_id == entry.id))
