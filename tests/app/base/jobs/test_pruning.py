import sqlalchemy as sa

from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.running import run_periodic
from app.review.regrading.models import Cause
from app.review.regrading.operations import propose
from tests.support.papers import make_assignment


def test_only_old_finished_jobs_that_nothing_needs_are_pruned(group, clock, run_jobs):
    regrade = propose(make_assignment(group).items[0].entries[0], Cause.DROP, dropped=True)
    run_jobs()
    db.session.add_all(Job(task=s, state=s, arguments={}, finished_at=clock.now()) for s in ("done", "failed"))
    clock.advance(days=31)
    db.session.add(Job(task="recent", state="done", arguments={}, finished_at=clock.now()))
    run_periodic()
    assert set(db.session.scalars(sa.select(Job.task))) == {regrade.job.task, "failed", "recent"}
