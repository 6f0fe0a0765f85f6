"""Between aiohttp's event loop, which does all the waiting for clients, and the application's threads.

A request gets a thread only when its last byte has come, and gives it back before the reply's first byte leaves.
"""

import asyncio
import io
import logging
import re
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import IO, Any, NamedTuple
from urllib.parse import unquote_to_bytes
from wsgiref.types import WSGIApplication, WSGIEnvironment

from aiohttp import HttpVersion11, web
from flask import Flask
from werkzeug.exceptions import BadRequest, HTTPException, RequestEntityTooLarge, RequestTimeout, ServiceUnavailable

from app.base.web.arrival import ARRIVED
from app.base.web.security import MAX_BODY, MEGABYTE
from app.running.serving.files import kept_file
from app.running.serving.spools import IN_MEMORY, Room, Spool

SILENT_SECONDS = 60
SLOWEST_BYTES_A_SECOND = 500
LARGE_REPLY = MEGABYTE
# After this long, a page no longer holds up the next.
TURN_SECONDS = 1.5
_PIECE = 32 * 1024
# A paper's script saves, and asks for the time left before any button acts. Both are quick.
SAVE_PATH = re.compile(r"/work/\d+/(answers|state)")

log = logging.getLogger(__name__)


class _Reply(NamedTuple):
    status: int
    headers: list[tuple[str, str]]
    body: bytes | IO[bytes]


class Gateway:
    def __init__(self, app: Flask, threads: int) -> None:
        self._app, self.room = app, Room()
        # Saves have threads of their own, so that they never queue behind pages.
        self._saves = ThreadPoolExecutor(threads, "save")
        self._pages = ThreadPoolExecutor(threads, "page")
        # PostgreSQL has no lock that all share, and its threads spend their time waiting for the network.
        is_sqlite = "engine" in app.extensions and app.extensions["engine"].name == "sqlite"
        self._turn = asyncio.Semaphore(1 if is_sqlite else threads)

    async def answer(self, request: web.BaseRequest) -> web.StreamResponse:
        environ = _environ(request)
        if kept := kept_file(self._app, environ):
            return await _send(request, _call(kept, environ))
        is_save = SAVE_PATH.fullmatch(environ["PATH_INFO"])
        with Spool(self.room) as download:
            with Spool(self.room) as upload:
                if request.body_exists:
                    await self._receive(request, environ, upload)
                environ[ARRIVED] = time.time()
                run = partial(self._run, environ, download)
                reply = await (asyncio.wrap_future(self._saves.submit(run)) if is_save else self._in_turn(run))
            return await _send(request, reply)

    async def _in_turn(self, run: Callable[[], _Reply]) -> _Reply:
        """On SQLite, pages are made one after another, unless one takes long.

        Python runs one thread at a time, so making several at once gains nothing. It only keeps the interpreter from
        saves, and from a page that holds the write lock, for which every save then waits.
        """
        async with self._turn:
            page = asyncio.wrap_future(self._pages.submit(run))
            await asyncio.wait([page], timeout=TURN_SECONDS)
        return await page

    async def _receive(self, request: web.BaseRequest, environ: WSGIEnvironment, upload: Spool) -> None:
        """A body that is refused still goes to the application, which says why in the user's language."""
        try:
            await self._read(request, environ, upload)
            upload.file.seek(0)
            environ["wsgi.input"] = upload.file
        except HTTPException as refusal:
            upload.discard()
            environ["wsgi.input"] = _Refused(refusal)
            environ["wsgi.input_terminated"] = True  # So it is read even if no byte had come.
        environ["CONTENT_LENGTH"] = str(request.content_length or upload.size)

    async def _read(self, request: web.BaseRequest, environ: WSGIEnvironment, upload: Spool) -> None:
        stated = request.content_length
        limit = IN_MEMORY if stated is not None and stated <= IN_MEMORY else self._limit(environ)
        if (stated or 0) > limit:
            raise RequestEntityTooLarge
        began = time.monotonic()
        try:
            if request.version >= HttpVersion11 and environ.get("HTTP_EXPECT", "").lower() == "100-continue":
                await request.writer.write(b"HTTP/1.1 100 Continue\r\n\r\n")
            while not request.content.at_eof():
                behind = time.monotonic() - began - upload.size / SLOWEST_BYTES_A_SECOND
                async with asyncio.timeout(SILENT_SECONDS - max(behind, 0)):
                    upload.add(await request.content.readany())
                if upload.size > limit:
                    raise RequestEntityTooLarge
        except TimeoutError:
            raise RequestTimeout from None
        except (ConnectionError, web.RequestPayloadError):
            raise BadRequest from None
        except OSError as error:
            log.error("An upload could not be kept", exc_info=error)
            raise ServiceUnavailable from None

    def _limit(self, environ: WSGIEnvironment) -> int:
        try:
            endpoint, _ = self._app.url_map.bind_to_environ(environ).match()
        except HTTPException:
            return MAX_BODY
        return getattr(self._app.view_functions[endpoint], "max_body", MAX_BODY)

    def _run(self, environ: WSGIEnvironment, download: Spool) -> _Reply:
        reply = _call(self._app, environ)
        if not isinstance(reply.body, bytes) or len(reply.body) <= LARGE_REPLY:
            return reply
        try:
            download.add(reply.body)
        except ServiceUnavailable as refusal:
            return _call(refusal, environ)
        except OSError:  # A full disk must not keep a teacher from taking the marks away.
            return reply
        download.file.seek(0)
        return reply._replace(body=download.file)


class _Refused(io.RawIOBase):
    """Stands for a body that was not taken, and tells whoever reads it why."""

    def __init__(self, refusal: HTTPException) -> None:
        self._refusal = type(refusal)

    def readinto(self, _buffer: Any) -> int:
        raise self._refusal


def _environ(request: web.BaseRequest) -> WSGIEnvironment:
    host, port = request.get_extra_info("sockname", ("", 0))[:2]
    environ: WSGIEnvironment = {
        "REQUEST_METHOD": request.method,
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(_as_sent(request.rel_url.raw_path)).decode("latin-1"),
        "QUERY_STRING": _as_sent(request.rel_url.raw_query_string).decode("latin-1"),
        "SERVER_NAME": host,
        "SERVER_PORT": str(port),
        "SERVER_PROTOCOL": f"HTTP/{request.version.major}.{request.version.minor}",
        "REMOTE_ADDR": request.remote or "",
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": "http",  # The `proxies` setting alone decides which forwarded headers to trust.
        "wsgi.input": io.BytesIO(),
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for raw_name, raw_value in request.raw_headers:
        if b"_" in raw_name:  # X_Forwarded_For would pass for the proxy's X-Forwarded-For.
            continue
        name, value = raw_name.decode("latin-1").upper().replace("-", "_"), raw_value.decode("latin-1")
        key = name if name in ("CONTENT_TYPE", "CONTENT_LENGTH") else f"HTTP_{name}"
        environ[key] = environ[key] + ("; " if name == "COOKIE" else ",") + value if key in environ else value
    environ.pop("HTTP_TRANSFER_ENCODING", None)  # The application gets a whole body, and its length.
    return environ


def _as_sent(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _call(app: WSGIApplication, environ: WSGIEnvironment) -> _Reply:
    started: list[tuple[str, list[tuple[str, str]]]] = []
    pieces: list[bytes] = []

    def start_response(status: str, headers: list[tuple[str, str]], _error: Any = None) -> Any:
        started.append((status, headers))
        return pieces.append

    body = app(environ, start_response)
    try:
        pieces.extend(body)
    finally:
        if hasattr(body, "close"):
            body.close()
    status, headers = started[-1]
    return _Reply(int(status[:3]), [*headers, ("Server", "Stepmark")], b"".join(pieces))


async def _send(request: web.BaseRequest, reply: _Reply) -> web.StreamResponse:
    response: web.StreamResponse
    if isinstance(reply.body, bytes) and len(reply.body) <= _PIECE:
        response, rest = web.Response(status=reply.status, headers=reply.headers, body=reply.body), None
    else:
        response = web.StreamResponse(status=reply.status, headers=reply.headers)
        rest = io.BytesIO(reply.body) if isinstance(reply.body, bytes) else reply.body
    if not request.content.is_eof():
        response.force_close()
    loop = asyncio.get_running_loop()
    try:
        async with asyncio.timeout(SILENT_SECONDS) as patience:
            await response.prepare(request)
            while rest and (piece := rest.read(_PIECE)):
                await response.write(piece)
                patience.reschedule(loop.time() + SILENT_SECONDS)
                await asyncio.sleep(0)  # A fast download must not keep the loop to itself.
            await response.write_eof()
    except (TimeoutError, ConnectionError):
        if request.transport:
            request.transport.abort()
    return response
