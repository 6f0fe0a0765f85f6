"""The button that checks the server."""

import logging
from typing import Any

import sqlalchemy as sa
from flask import Blueprint, redirect, request, url_for
from flask.typing import ResponseReturnValue

from app.base.db import db
from app.base.jobs.work import owe
from app.people.identity import access
from app.running.health.tasks import echo

log = logging.getLogger(__name__)
blueprint = Blueprint("health_trial", __name__)


@blueprint.post("/server")
@access.teacher
def send() -> ResponseReturnValue:
    job = owe(echo, key="echo")
    db.session.commit()
    return _to_the_page(job=job.id)


@blueprint.errorhandler(sa.exc.OperationalError)
def _not_stored(error: sa.exc.OperationalError) -> ResponseReturnValue:
    """A refused write is a result of the check. It may come before the view, when the press is recorded."""
    log.error("The trial job could not be stored", exc_info=error)
    db.session.rollback()
    return _to_the_page(unsaved=1)


def _to_the_page(**outcome: Any) -> ResponseReturnValue:
    return redirect(url_for("health.page", back=request.form.get("back") or None, **outcome))
