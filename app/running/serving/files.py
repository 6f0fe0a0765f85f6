"""Static files from memory. They are over half of the requests in an exam's first minute."""

from collections.abc import Iterable
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

MAX_FILES = 500
_LEFT_TO_THE_VIEW = ("HTTP_RANGE", "HTTP_IF_MATCH", "HTTP_IF_UNMODIFIED_SINCE")


class _Kept(NamedTuple):
    tag: str
    headers: list[tuple[str, str]]
    body: bytes


class KeptFiles:
    """Repeats what the application first answered for a file, so the view still decides every header."""

    def __init__(self, app: WSGIApplication) -> None:
        self._app = app
        self._kept: dict[tuple[str, str], _Kept] = {}

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        is_file = path.startswith("/static/") and environ["REQUEST_METHOD"] == "GET"
        if not is_file or any(name in environ for name in _LEFT_TO_THE_VIEW):
            return self._app(environ, start_response)
        key = (environ["wsgi.url_scheme"], path)
        if (kept := self._kept.get(key)) is None:
            return self._learn(key, environ)(environ, start_response)
        is_held = environ.get("HTTP_IF_NONE_MATCH") == kept.tag
        start_response("304 Not Modified" if is_held else "200 OK", list(kept.headers))
        return [] if is_held else [kept.body]

    def _learn(self, key: tuple[str, str], environ: WSGIEnvironment) -> Response:
        response = Response.from_app(self._app, environ, buffered=True)
        is_for_all = "ETag" in response.headers and not ("Set-Cookie" in response.headers or "Vary" in response.headers)
        is_lasting = response.status_code == 200 and response.cache_control.max_age
        if is_for_all and is_lasting and len(self._kept) < MAX_FILES:
            headers = [(name, value) for name, value in response.headers if name not in ("Date", "Expires")]
            self._kept[key] = _Kept(response.headers["ETag"], headers, response.get_data())
        return response
