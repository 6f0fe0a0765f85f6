"""The preview and the regrade itself. Each paper is its own transaction, so a killed worker loses nothing."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm.attributes import set_committed_value

from app.assignments.models import Entry
from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import report_progress, task
from app.papers.facts import answers
from app.papers.facts.models import Attempt, Part
from app.papers.facts.queries import GROUP_MARKS, GROUP_PARTS, GROUP_TRIES
from app.papers.marks.audit import signed
from app.papers.marks.settling import settle
from app.review.regrading.models import Regrade, rules_of
from app.review.regrading.remarking import fresh_marks, never_lower, regrade_paper, score_with

_PROGRESS_EVERY = 25
_NOISE = 1e-9


@task("regrading.preview")
def preview(job: Job, regrade_id: int) -> None:
    if (regrade := db.session.get(Regrade, regrade_id)) is None:
        return
    ids = _marked_papers(regrade.entry)
    query = select(Attempt).where(Attempt.id.in_(ids), Attempt.score.is_not(None))
    papers = db.session.scalars(query.options(GROUP_PARTS, GROUP_MARKS, GROUP_TRIES)).all()
    typed, changes = answers.latest_of_many(ids), []
    with _trying(regrade.entry, regrade.after):
        for done, paper in enumerate(papers):
            if done % _PROGRESS_EVERY == 0:
                report_progress(job, done, len(papers))
            fresh = fresh_marks(paper, regrade, typed[paper.id])
            scores = [score_with(paper, fresh), score_with(paper, never_lower(fresh))]
            if any(abs(score - (paper.score or 0.0)) > _NOISE for score in scores):
                changes.append([paper.id, paper.score, *scores])
    regrade.preview = changes


@task("regrading.apply")
def apply(job: Job, regrade_id: int) -> None:
    if (regrade := db.session.get(Regrade, regrade_id)) is None:
        return
    ids = _marked_papers(regrade.entry)
    with signed(regrade.author):
        for done, attempt_id in enumerate(ids, 1):
            regrade_paper(attempt_id, regrade)
            report_progress(job, done, len(ids))


def _marked_papers(entry: Entry) -> list[int]:
    # Settling first means that no paper is still being marked by the old rules once the list is made.
    settle(Attempt.assignment_id == entry.item.assignment_id)
    query = select(Attempt.id).join(Attempt.parts).where(Part.entry_id == entry.id, Attempt.marked_at.is_not(None))
    return list(db.session.scalars(query.distinct().order_by(Attempt.id)))


@contextmanager
def _trying(entry: Entry, rules: Mapping[str, Any]) -> Iterator[None]:
    """The entry has these rules in memory only: no flush sees them."""
    real = rules_of(entry)
    try:
        for name, value in rules.items():
            set_committed_value(entry, name, value)
        yield
    finally:
        for name, value in real.items():
            set_committed_value(entry, name, value)
