"""Error pages that say what happened and what to do next."""

import logging

import sqlalchemy as sa
from flask import Flask, current_app, g, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException

from app.accounts.sessions import Viewer, viewer
from app.db import db
from app.web.access import rule_of
from app.web.language import current_lang
from app.web.security import MEGABYTE
from problems.errors import InputError

log = logging.getLogger(__name__)


def init_app(app: Flask) -> None:
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(401, _ask_to_sign_in)
    app.register_error_handler(CSRFError, _stale_form)
    app.register_error_handler(InputError, _bad_input)
    app.register_error_handler(sa.exc.OperationalError, _database_away)


def wants_json() -> bool:
    return request.is_json or request.accept_mimetypes.best == "application/json"


def _respond(status: int, title: str, advice: str) -> ResponseReturnValue:
    db.session.rollback()
    if wants_json():
        return jsonify(error=advice), status
    return render_template("web/error.html", status=status, title=title, advice=advice), status


def _http_error(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    if status >= 500:
        g.viewer = Viewer()  # The page must not need the database.
    title, advice = _explanation(status)
    # A view's own words, as in `abort(409, _("..."))`, are already translated.
    is_own = error.description != type(error).description and status not in (400, 413, 500)
    return _respond(status, title, str(error.description) if is_own else advice)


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


def _ask_to_sign_in(_error: Exception) -> ResponseReturnValue:
    if wants_json():
        return jsonify(error=_("You are signed out. Sign in again.")), 401
    rule = rule_of(current_app.view_functions[request.endpoint or ""])
    endpoint = "accounts.teacher_sign_in" if rule in ("teacher", "admin") else "accounts.sign_in"
    return redirect(url_for(endpoint, next=request.full_path.rstrip("?") if request.method == "GET" else None))


def _stale_form(error: CSRFError) -> ResponseReturnValue:
    if wants_json() and not viewer().role:
        return _ask_to_sign_in(error)
    advice = _("Nothing was changed. Go back, reload the page and try again. Cookies must be allowed for this site.")
    return _respond(400, _("This page is out of date"), advice)


def _bad_input(error: InputError) -> ResponseReturnValue:
    return _respond(400, _("That did not work"), error.message(current_lang()))


def _database_away(error: sa.exc.OperationalError) -> ResponseReturnValue:
    log.error("The database failed", exc_info=error)
    g.viewer = Viewer()
    return _respond(503, _("The database is not answering"), _("This change was not saved. Try again in a moment."))
