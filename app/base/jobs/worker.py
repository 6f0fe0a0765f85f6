"""The worker process: Huey's consumer, and the threads that keep time."""

import gc
import logging
import sys
import threading
import time
from collections.abc import Callable, Mapping
from functools import partial

from flask import Flask

from app.base.db import SWITCH_SECONDS
from app.base.jobs import running
from app.base.jobs.heartbeats import BEAT_SECONDS, beat
from app.base.jobs.queue import current_queue, queue_now
from app.base.jobs.work import PERIODIC
from app.base.settings import current_settings

TICK_SECONDS = 2

log = logging.getLogger(__name__)


class Worker:
    def __init__(self, app: Flask) -> None:
        self._app = app
        self._held: list[int] = []
        self._last_run: dict[Callable[[], None], float] = {}

    def run(self, duties: Mapping[Callable[[], None], float] | None = None) -> None:
        """Work until a signal says to stop. Each duty gets a thread, which repeats it after that many seconds."""
        sys.setswitchinterval(SWITCH_SECONDS)
        gc.freeze()  # A full collection of the loaded code could fall while this process holds SQLite's lock.
        queue = current_queue()
        queue.on_job = self._run_job
        ticks = {self._watch_jobs: TICK_SECONDS, self._do_chores: TICK_SECONDS, beat: BEAT_SECONDS, **(duties or {})}
        for tick, seconds in ticks.items():
            threading.Thread(target=self._repeat, args=[tick, seconds], daemon=True).start()
        threads = current_settings().job_threads
        queue.huey.create_consumer(workers=threads, periodic=False, max_delay=0.5).run()
        self._attempt(partial(running.give_back, self._held.copy()))

    def _run_job(self, job_id: int) -> None:
        self._held.append(job_id)
        try:
            self._attempt(partial(running.run_job, job_id))
        finally:
            self._held.remove(job_id)

    def _watch_jobs(self) -> None:
        running.keep_alive(self._held.copy())
        queue_now(running.reclaim_silent())

    def _do_chores(self) -> None:
        for chore, seconds in PERIODIC.items():
            if chore not in self._last_run or time.monotonic() - self._last_run[chore] >= seconds:
                self._last_run[chore] = time.monotonic()
                self._attempt(partial(running.run_chore, chore))

    def _repeat(self, tick: Callable[[], None], seconds: float) -> None:
        while True:
            self._attempt(tick)
            time.sleep(seconds)

    def _attempt(self, action: Callable[[], None]) -> None:
        try:
            with self._app.app_context():
                action()
        except Exception:  # The database may be away; the worker must outlive that.
            log.exception("The worker will try again")
