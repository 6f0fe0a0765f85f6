"""Cookies, CSRF, response headers and limits on what a request may hold."""

import hashlib
from collections.abc import Callable
from typing import Any

import sqlalchemy as sa
from flask import Flask, Response, abort, current_app, request, session
from flask.sessions import SecureCookieSessionInterface, SessionMixin
from flask_wtf import CSRFProtect
from itsdangerous import URLSafeTimedSerializer
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import IntegerConverter, Map

from app.base.db import MAX_ID
from app.base.web.links import public_url
from app.base.web.rules import View
from problems.errors import InputError

MEGABYTE = 1024 * 1024
MAX_BODY = 2 * MEGABYTE
MAX_FIELDS = 20_000
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}

csrf = CSRFProtect()


def init_app(app: Flask) -> None:
    settings = app.config["SETTINGS"]
    app.config.update(
        SECRET_KEY=settings.keyed_hash("cookies"),
        SESSION_COOKIE_NAME="stepmark_" + settings.keyed_hash("cookie name").hex()[:6],  # Cookies ignore the port.
        SESSION_COOKIE_SAMESITE="Lax",
        WTF_CSRF_TIME_LIMIT=None,
        WTF_CSRF_SSL_STRICT=False,
        MAX_CONTENT_LENGTH=MAX_BODY,
        MAX_FORM_MEMORY_SIZE=MAX_BODY,
        MAX_FORM_PARTS=MAX_FIELDS,
    )
    app.session_interface = _Sessions()
    app.url_map.converters["int"] = _RowId
    app.before_request(_check_body)
    app.after_request(_add_headers)
    csrf.init_app(app)
    if settings.proxies:
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=settings.proxies, x_proto=1)  # type: ignore[method-assign]


def upload_limit(megabytes: int) -> Callable[[View], View]:
    """Let this route take a larger body than the rest."""

    def decorate(view: View) -> View:
        view.max_body = megabytes * MEGABYTE  # type: ignore[attr-defined]
        return view

    return decorate


def session_id() -> str:
    """Names this browser's session. The CSRF secret serves: it is random, and lasts from sign-in to sign-out."""
    return session.get("csrf_token", "")


def session_mark() -> str:
    """What a signed-in page carries, and a cookie repeats, so that page.js can tell when the two part."""
    mark = _mark_of(session)
    if request.cookies.get(mark_cookie()) != mark:
        session.modified = True  # Both cookies are set together.
    return mark


def mark_cookie() -> str:
    return current_app.config["SESSION_COOKIE_NAME"] + "_mark"


def _mark_of(stored: SessionMixin) -> str:
    return hashlib.sha256(stored.get("csrf_token", "").encode()).hexdigest()[:16]


def cookies_are_secure() -> bool:
    try:
        return request.is_secure or public_url().startswith("https:")
    except sa.exc.SQLAlchemyError:  # An error page is on its way out, and must arrive.
        return False


def set_lasting_cookie(response: Any, name: str, value: str) -> None:
    response.set_cookie(name, value, max_age=365 * 86400, httponly=True, samesite="Lax", secure=cookies_are_secure())


class _Sessions(SecureCookieSessionInterface):
    _serializer: URLSafeTimedSerializer | None = None

    def get_signing_serializer(self, app: Flask) -> URLSafeTimedSerializer | None:
        self._serializer = self._serializer or super().get_signing_serializer(app)
        return self._serializer

    def get_cookie_secure(self, app: Flask) -> bool:
        return cookies_are_secure()

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        if session.modified:  # Spares other requests the query for the public address.
            super().save_session(app, session, response)
            # Scripts may read this one. It opens nothing.
            response.set_cookie(mark_cookie(), _mark_of(session), samesite="Lax", secure=cookies_are_secure())


class _RowId(IntegerConverter):
    regex = r"[0-9]{1,10}"

    def __init__(self, url_map: Map, **options: Any) -> None:
        super().__init__(url_map, **{"max": MAX_ID, **options})


def _check_body() -> None:
    view = current_app.view_functions.get(request.endpoint or "")
    request.max_content_length = getattr(view, "max_body", MAX_BODY)
    # No CSRF token is asked of these methods, so no view may find a form in them.
    if request.method in ("GET", "HEAD") and (request.form or request.files):
        abort(400)
    try:
        request.get_json(silent=True)  # Flask keeps the result for the view.
    except RecursionError:
        raise InputError("The JSON is nested too deeply.", "В JSON слишком много уровней вложенности.") from None
    # PostgreSQL cannot store a NUL.
    if any("\0" in text for texts in request.values.listvalues() for text in texts):
        raise InputError(
            "The text holds a NUL character. Go back and type it again.",
            "В тексте есть нулевой символ. Вернитесь и наберите текст заново.",
        )


def _add_headers(response: Response) -> Response:
    for name, value in HEADERS.items():
        response.headers.setdefault(name, value)
    # On a shared computer, neither Back nor the disk may hold the last person's pages and downloads.
    if not (request.path.startswith("/static/") and response.status_code < 400):
        response.headers["Cache-Control"] = "no-store"
    return response
