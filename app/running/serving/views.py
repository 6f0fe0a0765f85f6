"""Whether this node should be sent students."""

from datetime import timedelta
from pathlib import Path

import sqlalchemy as sa
from flask import Blueprint
from flask.typing import ResponseReturnValue

from app.base import clock, disk
from app.base.db import db
from app.base.jobs.models import WAITING, Job
from app.base.jobs.queue import queue_answers
from app.migrations.upgrading import history, revision_of
from app.people.identity import access

LATE = timedelta(minutes=2)

blueprint = Blueprint("serving", __name__)


@blueprint.get("/readyz")
@access.public
def readiness() -> ResponseReturnValue:
    """An exam needs neither the queue nor a worker, so those are reported and do not make a node unready."""
    checks = {"database": _database(), "disk": _disk(), "queue": "ok" if queue_answers() else "away"}
    if checks["database"] == "ok":
        checks["jobs"] = _jobs()
    is_ready = checks["database"] == checks["disk"] == "ok"
    return {"status": "ready" if is_ready else "unready", **checks}, 200 if is_ready else 503


def _database() -> str:
    try:
        revision = revision_of(db.session.connection())
    except sa.exc.SQLAlchemyError:
        return "away"
    return "ok" if revision == history().get_current_head() else "other release"


def _disk() -> str:
    if db.engine.name != "sqlite":
        return "ok"
    return "ok" if disk.free_bytes(Path(db.engine.url.database or "").parent) >= disk.FULL_BYTES else "full"


def _jobs() -> str:
    late = sa.select(Job.id).where(Job.state == WAITING, Job.run_at < clock.now() - LATE).limit(1)
    return "late" if db.session.scalar(late) else "ok"
