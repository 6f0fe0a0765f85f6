"""Jobs that the request which causes them also runs, once it has committed.

They suit work that is too slow for a write transaction, yet must be done by the time of the next page.
If the request dies first, the worker runs them like any others.
"""

from flask import Flask, Response, g

from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.running import run_job


def hurry(job: Job) -> None:
    g.setdefault("hurried", []).append(job.id)


def run_hurried() -> None:
    """Call it after the commit. A job that was rolled back, or that the worker has taken, is passed over."""
    for job_id in g.pop("hurried", ()):
        db.session.rollback()
        run_job(job_id)


def init_app(app: Flask) -> None:
    @app.after_request
    def run_before_replying(response: Response) -> Response:
        run_hurried()
        return response
