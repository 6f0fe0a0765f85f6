"""Error pages that say what happened and what to do next."""

import logging

import sqlalchemy as sa
from flask import Flask, g, jsonify, render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from werkzeug.exceptions import HTTPException

from app.base.db import db
from app.base.web.language import current_lang
from app.base.web.security import MEGABYTE
from problems.errors import InputError

log = logging.getLogger(__name__)


def init_app(app: Flask) -> None:
    app.register_error_handler(HTTPException, http_error)
    app.register_error_handler(InputError, _bad_input)
    app.register_error_handler(sa.exc.OperationalError, _database_away)


def wants_json() -> bool:
    return request.is_json or request.accept_mimetypes.best == "application/json"


def respond(status: int, title: str, advice: str) -> ResponseReturnValue:
    db.session.rollback()
    if wants_json():
        return jsonify(error=advice), status
    return render_template("web/error.html", status=status, title=title, advice=advice), status


def http_error(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    if status >= 500:
        g.without_database = True  # The page must not need the database.
    title, advice = _explanation(status)
    # A view's own words, as in `abort(409, _("..."))`, are already translated.
    is_own = error.description != type(error).description and status not in (400, 413, 500)
    return respond(status, title, str(error.description) if is_own else advice)


def _explanation(status: int) -> tuple[str, str]:
    if status == 403:
        return _("This page is not for your account"), _("Sign out and sign in with an account that may open it.")
    if status in (404, 405):
        return _("There is no such page"), _("The link may be old or mistyped, or it may belong to someone else.")
    if status == 413:
        limit = (request.max_content_length or 0) // MEGABYTE
        return _("That is too large"), _("The limit here is %(size)s MB. Go back and send less.", size=limit)
    if status >= 500:
        return _("Something went wrong on the server"), _("What was saved before is safe. Try again in a moment.")
    return _("That did not work"), _("Go back, reload the page and try again.")


def _bad_input(error: InputError) -> ResponseReturnValue:
    return respond(400, _("That did not work"), error.message(current_lang()))


def _database_away(error: sa.exc.OperationalError) -> ResponseReturnValue:
    log.error("The database failed", exc_info=error)
    g.without_database = True
    return respond(503, _("The database is not answering"), _("This change was not saved. Try again in a moment."))
