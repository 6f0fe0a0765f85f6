"""As much of a browser as a server can feel: cookies, redirects, six connections, a cache and a page's files."""

import asyncio
import json
import re
import time
from collections import Counter, defaultdict
from contextlib import contextmanager
from html import unescape
from typing import NamedTuple
from urllib.parse import urlencode, urljoin

import aiohttp

HEADERS = {
    "User-Agent": "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0 Safari/537.36",
    "Accept-Encoding": "gzip, deflate",
    "Accept-Language": "ru-RU,ru;q=0.9,en;q=0.8",
}
_FILES = re.compile(r'(?:href|src)="(/static/[^"]+)"')
_IMPORTS = re.compile(r'^import .*"(\./[^"]+)";$', re.MULTILINE)
_TOKEN = re.compile(r'name="csrf-token" content="([^"]+)"')


class RefusedError(Exception):
    pass


class Reply(NamedTuple):
    status: int
    text: str
    headers: dict


class Tally:
    """Seconds by kind of action, and what went wrong."""

    def __init__(self):
        self.seconds, self.errors = defaultdict(list), Counter()
        self.requests = self.resent = self.bytes = 0

    @contextmanager
    def timed(self, kind):
        began = time.monotonic()
        try:
            yield
        finally:
            self.seconds[kind].append(time.monotonic() - began)

    @contextmanager
    def forgiving(self):
        try:
            yield
        except (RefusedError, aiohttp.ClientError, TimeoutError) as error:
            self.errors[re.sub(r"/\d+", "/N", repr(error))] += 1


class Browser:
    def __init__(self, url, tally, patience=60):
        self.url, self.tally, self.token, self.page = url, tally, "", ""
        self._cookies, self._cache, self._patience = {}, {}, patience

    async def __aenter__(self):
        self._session = self._new_session()
        return self

    def _new_session(self):
        return aiohttp.ClientSession(
            self.url,
            connector=aiohttp.TCPConnector(limit=6, keepalive_timeout=300),
            cookie_jar=aiohttp.DummyCookieJar(),
            headers=HEADERS,
            auto_decompress=False,
            timeout=aiohttp.ClientTimeout(total=self._patience),
        )

    async def __aexit__(self, *_):
        await self._session.close()

    def twin(self, url, tally):
        """The same signed-in person, with new connections to any server."""
        twin = Browser(url, tally)
        twin.token, twin._cookies = self.token, self._cookies
        return twin

    async def open(self, kind, path, form=None):
        """Follow a link or send a form. The time runs through redirects, until the page's last file has come."""
        with self.tally.timed(kind):
            if form is None:
                reply = await self.request(path)
            else:
                body = urlencode({"csrf_token": self.token} | form)
                reply = await self.request(path, body, {"Content-Type": "application/x-www-form-urlencoded"})
            while reply.status == 302:
                reply = await self.request(reply.headers["Location"])
            self.page, self.token = reply.text, _TOKEN.search(reply.text)[1]
            await self._load_files(map(unescape, _FILES.findall(reply.text)), set())

    async def call(self, kind, path, body=None):
        """What the page's script sends."""
        headers = {"Accept": "application/json"}
        if body:
            headers |= {"Content-Type": "application/json", "X-CSRFToken": self.token}
        with self.tally.timed(kind):
            return json.loads((await self.request(path, body and json.dumps(body), headers)).text)

    async def request(self, path, body=None, headers=None):
        try:
            return await self._send(self._session, path, body, headers)
        except (aiohttp.ServerDisconnectedError, aiohttp.ClientOSError):
            # A browser sends again when the server closes an idle connection just then. The page never learns of it.
            self.tally.resent += 1
            async with self._new_session() as session:
                return await self._send(session, path, body, headers)

    async def _send(self, session, path, body, headers):
        headers = {"Cookie": "; ".join(self._cookies.values())} | (headers or {})
        method = "GET" if body is None else "POST"
        async with session.request(method, path, data=body, headers=headers, allow_redirects=False) as response:
            content = await response.read()
        self.tally.requests += 1
        self.tally.bytes += len(content)
        for cookie in response.headers.getall("Set-Cookie", ()):
            self._cookies[cookie.partition("=")[0]] = cookie.partition(";")[0]
        if response.status not in (200, 302, 304):
            raise RefusedError(f"{method} {path}: {response.status}")
        return Reply(
            response.status,
            content.decode() if response.charset or response.content_type == "application/json" else "",
            response.headers,
        )

    async def _load_files(self, paths, seen):
        fresh = set(paths) - seen
        seen |= fresh
        await asyncio.gather(*(self._load_file(path, seen) for path in sorted(fresh)))

    async def _load_file(self, path, seen):
        kept = self._cache.get(path)
        if kept is None or not re.search(r"max-age=[1-9]", kept.headers["Cache-Control"]):
            reply = await self.request(path, headers=kept and {"If-None-Match": kept.headers["ETag"]})
            kept = self._cache[path] = kept if reply.status == 304 else reply
        await self._load_files((urljoin(path, name) for name in _IMPORTS.findall(kept.text)), seen)
