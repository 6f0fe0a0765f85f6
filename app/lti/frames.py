"""Pages that may stand in an LMS's frame. They use no session, so a frame gains nothing by holding them."""

from typing import Any

from flask import Response, make_response, render_template

from app.base.db import db
from app.base.web.language import current_lang
from app.base.web.security import HEADERS
from problems.errors import InputError

# An LMS's pages may be on any host (Canvas's are not on its issuer's), and its return address may redirect.
POLICY = "; ".join(
    rule
    for rule in HEADERS["Content-Security-Policy"].split("; ")
    if not rule.startswith(("frame-ancestors", "form-action"))
)


def framed(template: str, status: int = 200, **values: Any) -> Response:
    response = make_response(render_template(template, **values), status)
    response.headers["Content-Security-Policy"] = POLICY
    return response


def refusal(error: InputError) -> Response:
    db.session.rollback()
    return framed("lti/refused.html", 400, cause=error.message(current_lang()))
