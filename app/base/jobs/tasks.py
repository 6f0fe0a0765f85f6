from datetime import timedelta

import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.base.jobs.models import DONE, Job
from app.base.jobs.work import periodic

KEPT_FOR = timedelta(days=30)


@periodic(seconds=3600)
def prune_finished_jobs() -> None:
    """A failed job stays, because its work is still owed. So does one that another row points at."""
    old = sa.delete(Job).where(Job.state == DONE, Job.finished_at < clock.now() - KEPT_FOR)
    for table in Job.metadata.tables.values():
        for key in table.foreign_keys:
            if key.column.table is Job.__table__:
                old = old.where(~sa.exists().where(key.parent == Job.id))
    db.session.execute(old.execution_options(synchronize_session=False))
