"""Static files from memory. They are over half of the requests in an exam's first minute."""

from collections.abc import Iterable
from dataclasses import dataclass
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask
from werkzeug.wrappers import Response

MAX_FILES = 500
_LEFT_TO_THE_VIEW = ("HTTP_RANGE", "HTTP_IF_MATCH", "HTTP_IF_UNMODIFIED_SINCE")


@dataclass(frozen=True)
class _Kept:
    tag: str
    headers: list[tuple[str, str]]
    body: bytes

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        is_held = environ.get("HTTP_IF_NONE_MATCH") == self.tag
        start_response("304 Not Modified" if is_held else "200 OK", list(self.headers))
        return [] if is_held else [self.body]


class KeptFiles:
    """Repeats what the application first answered for a file, so the view still decides every header."""

    def __init__(self, app: WSGIApplication) -> None:
        self._app = app
        self._kept: dict[tuple[str, str], _Kept] = {}

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if (key := _key(environ)) is None:
            return self._app(environ, start_response)
        return (self._kept.get(key) or self._learn(key, environ))(environ, start_response)

    def find(self, environ: WSGIEnvironment) -> WSGIApplication | None:
        return self._kept.get(key) if (key := _key(environ)) else None

    def _learn(self, key: tuple[str, str], environ: WSGIEnvironment) -> Response:
        response = Response.from_app(self._app, environ, buffered=True)
        is_for_all = "ETag" in response.headers and not ("Set-Cookie" in response.headers or "Vary" in response.headers)
        is_lasting = response.status_code == 200 and response.cache_control.max_age
        if is_for_all and is_lasting and len(self._kept) < MAX_FILES:
            headers = [(name, value) for name, value in response.headers if name not in ("Date", "Expires")]
            self._kept[key] = _Kept(response.headers["ETag"], headers, response.get_data())
        return response


def kept_file(app: Flask, environ: WSGIEnvironment) -> WSGIApplication | None:
    """What answers this request from memory, too quickly to need a thread. Behind a proxy, nothing does."""
    return app.wsgi_app.find(environ) if isinstance(app.wsgi_app, KeptFiles) else None


def _key(environ: WSGIEnvironment) -> tuple[str, str] | None:
    path = environ.get("PATH_INFO", "")
    is_file = path.startswith("/static/") and environ["REQUEST_METHOD"] == "GET"
    if not is_file or any(name in environ for name in _LEFT_TO_THE_VIEW):
        return None
    return environ["wsgi.url_scheme"], path
