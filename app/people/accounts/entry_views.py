"""Where a visitor is sent: to their first page, or to sign in."""

from flask import Response, current_app, jsonify, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_wtf.csrf import CSRFError

from app.base.web import presses
from app.base.web.errors import respond, wants_json
from app.base.web.rules import rule_of
from app.base.web.security import may_hold_form
from app.people.accounts.views import ARRIVING, blueprint, first_page
from app.people.identity import access
from app.people.identity.sessions import viewer


@blueprint.get("/")
@access.public
def home() -> ResponseReturnValue:
    if not viewer().role:
        return redirect(url_for("accounts.sign_in"))
    first = first_page()
    return redirect(first) if first else render_template("web/base.html")


@blueprint.before_app_request
def _press_once() -> ResponseReturnValue | None:
    # A script that sends a form, as the editor does for its preview, presses no button.
    is_press = may_hold_form() and presses.FIELD in request.form and not wants_json()
    return presses.claim() if is_press and viewer().teacher else None


@blueprint.after_app_request
def _arrive(response: Response) -> Response:
    """The first page after signing in: if it is not this person's, their home page stands in for it."""
    is_page = request.method == "GET" and response.mimetype == "text/html" and not response.location
    if is_page and session.pop(ARRIVING, False) and response.status_code in (403, 404):
        return current_app.make_response(redirect(url_for("accounts.home")))
    return response


@blueprint.app_errorhandler(401)
def _ask_to_sign_in(_error: Exception) -> ResponseReturnValue:
    if wants_json():
        return jsonify(error=_("You are signed out. Sign in again.")), 401
    rule = rule_of(current_app.view_functions[request.endpoint or ""])
    endpoint = "accounts.teacher_sign_in" if rule in ("teacher", "admin") else "accounts.sign_in"
    return redirect(url_for(endpoint, next=request.full_path.rstrip("?") if request.method == "GET" else None))


@blueprint.app_errorhandler(CSRFError)
def _stale_form(error: CSRFError) -> ResponseReturnValue:
    if wants_json() and not viewer().role:
        return _ask_to_sign_in(error)
    if request.endpoint == "accounts.sign_out" and "csrf_token" in request.form and not viewer().role:
        return redirect(url_for("accounts.sign_in"))  # A second press, or a second tab's.
    advice = _("Nothing was changed. Go back, reload the page and try again. Cookies must be allowed for this site.")
    return respond(400, _("This page is out of date"), advice)
