"""The web server: aiohttp in several processes, or in one on Windows, which cannot fork."""

import asyncio
import gc
import signal
import socket
import sys
from collections.abc import Coroutine
from contextlib import suppress
from functools import partial
from typing import Any

from aiohttp import web
from flask import Flask

from app.base.db import SWITCH_SECONDS
from app.base.settings import Settings
from app.running.serving.forking import STOP_SECONDS, keep_copies
from app.running.serving.gateway import Gateway
from app.running.serving.selecting import BatchSelector

IS_WINDOWS = sys.platform == "win32"
OPEN_FILES = 10_240  # The most that macOS grants.
YOUNG_OBJECTS = 20_000  # At Python's usual 700, the collector runs several times in each page.
BACKLOG = 2048
IDLE_SECONDS = 30  # For the next request's headers. Longer than the usual pause between a student's saves.
DISCARD_SECONDS = 30  # A browser shows a refusal only after it has sent the whole of the refused body.
FINISH_SECONDS = 4  # For the requests in hand when the server stops.
HUNG_SECONDS = 120
MAX_HEADER = 16 * 1024


def run_server(app: Flask, listener: socket.socket, settings: Settings) -> None:
    sys.setswitchinterval(SWITCH_SECONDS)
    allow_many_connections()
    gc.set_threshold(YOUNG_OBJECTS)
    gc.freeze()  # Forked processes then go on sharing the loaded code's memory.
    if IS_WINDOWS:
        with asyncio.Runner(loop_factory=lambda: asyncio.SelectorEventLoop(BatchSelector())) as runner:
            runner.run(_serve(app, listener, settings, until=_interrupted()))
    else:
        keep_copies(partial(_serve_as_copy, app, listener, settings), settings.workers, before_stopping=listener.close)


def allow_many_connections() -> None:
    """A shell allows 1,024 open files, or 256 on macOS. A hall's browsers need more."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, OPEN_FILES)
        if soft != resource.RLIM_INFINITY and soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _serve_as_copy(app: Flask, listener: socket.socket, settings: Settings, lifeline: int) -> None:
    asyncio.run(_serve(app, listener, settings, until=_dismissed(lifeline)))


async def _serve(app: Flask, listener: socket.socket, settings: Settings, until: Coroutine[Any, Any, None]) -> None:
    server = web.Server(
        Gateway(app, settings.threads).answer,
        access_log=None,
        auto_decompress=False,
        keepalive_timeout=IDLE_SECONDS,
        lingering_time=DISCARD_SECONDS,
        max_field_size=MAX_HEADER,
    )
    runner = web.ServerRunner(server, shutdown_timeout=FINISH_SECONDS)
    await runner.setup()
    await web.SockSite(runner, listener, backlog=BACKLOG).start()
    await until
    await runner.cleanup()  # It gives up the port first, so a new server can start while this one finishes.


async def _interrupted() -> None:
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: signals.append(number))
    while not signals:  # On Windows, Ctrl-C does not wake a waiting loop.
        await asyncio.sleep(0.2)


async def _dismissed(lifeline: int) -> None:
    """Meanwhile it puts off an alarm, which ends the process if its loop hangs or it fails to stop."""
    loop, dismissal = asyncio.get_running_loop(), asyncio.Event()
    loop.add_reader(lifeline, dismissal.set)
    loop.add_signal_handler(signal.SIGTERM, dismissal.set)
    while not dismissal.is_set():
        signal.alarm(HUNG_SECONDS)
        with suppress(TimeoutError):
            await asyncio.wait_for(dismissal.wait(), HUNG_SECONDS / 10)
    loop.remove_reader(lifeline)
    signal.alarm(STOP_SECONDS)
