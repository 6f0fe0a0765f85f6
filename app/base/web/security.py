"""Cookies, CSRF, response headers and limits on what a request may hold."""

import hashlib
import time
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

import sqlalchemy as sa
from flask import Flask, Request, Response, abort, current_app, g, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface, SessionMixin, session_json_serializer
from flask_wtf import CSRFProtect
from flask_wtf.csrf import validate_csrf
from itsdangerous import BadSignature, URLSafeTimedSerializer
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import IntegerConverter, Map
from wtforms import ValidationError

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
# A browser sends the same cookie and token with every save, so a signature that was found good is not checked again.
REMEMBERED_SIGNATURES = 4096


class _Csrf(CSRFProtect):
    def protect(self, apply_exemptions: bool = False) -> None:
        if request.is_json:
            with suppress(ValidationError):
                return _check_token(request.headers.get("X-CSRFToken", ""), session_id())
        return super().protect(apply_exemptions)


@lru_cache(maxsize=REMEMBERED_SIGNATURES)
def _check_token(token: str, _session_id: str) -> None:
    """Raises for a bad token, so only a good one is remembered, and only for its own session."""
    validate_csrf(token)


csrf = _Csrf()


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


def may_hold_form() -> bool:
    """Quicker to ask than `request.form`, which most requests never need."""
    return bool(request.mimetype) and not request.is_json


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
        if "has_secure_cookies" not in g:
            g.has_secure_cookies = request.is_secure or public_url().startswith("https:")
        return g.has_secure_cookies
    except sa.exc.SQLAlchemyError:  # An error page is on its way out, and must arrive.
        return False


def set_lasting_cookie(response: Any, name: str, value: str) -> None:
    response.set_cookie(name, value, max_age=365 * 86400, httponly=True, samesite="Lax", secure=cookies_are_secure())


class _Sessions(SecureCookieSessionInterface):
    _serializer: URLSafeTimedSerializer | None = None

    def get_signing_serializer(self, app: Flask) -> URLSafeTimedSerializer | None:
        self._serializer = self._serializer or super().get_signing_serializer(app)
        return self._serializer

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession:
        with suppress(BadSignature):
            if cookie := request.cookies.get(self.get_cookie_name(app)):
                content, signed_at = _unsigned(self.get_signing_serializer(app), cookie)
                if time.time() - signed_at <= app.permanent_session_lifetime.total_seconds():
                    return self.session_class(session_json_serializer.loads(content))
        return self.session_class()

    def get_cookie_secure(self, app: Flask) -> bool:
        return cookies_are_secure()

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        if session.modified:  # Spares other requests the query for the public address.
            super().save_session(app, session, response)
            # Scripts may read this one. It opens nothing.
            response.set_cookie(mark_cookie(), _mark_of(session), samesite="Lax", secure=cookies_are_secure())


@lru_cache(maxsize=REMEMBERED_SIGNATURES)
def _unsigned(serializer: URLSafeTimedSerializer, cookie: str) -> tuple[str, float]:
    """The content stays text, so that no two requests share a list."""
    content, signed_at = serializer.loads(cookie, return_timestamp=True)
    return session_json_serializer.dumps(content), signed_at.timestamp()


class _RowId(IntegerConverter):
    regex = r"[0-9]{1,10}"

    def __init__(self, url_map: Map, **options: Any) -> None:
        super().__init__(url_map, **{"max": MAX_ID, **options})


def _check_body() -> None:
    view = current_app.view_functions.get(request.endpoint or "")
    request.max_content_length = getattr(view, "max_body", MAX_BODY)
    # No CSRF token is asked of these methods, so no view may find a form in them.
    if request.method in ("GET", "HEAD") and may_hold_form() and (request.form or request.files):
        abort(400)
    try:
        request.get_json(silent=True)  # Flask keeps the result for the view.
    except RecursionError:
        raise InputError("The JSON is nested too deeply.", "В JSON слишком много уровней вложенности.") from None
    # PostgreSQL cannot store a NUL.
    values = request.values if may_hold_form() else request.args
    if any("\0" in text for texts in values.listvalues() for text in texts):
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
