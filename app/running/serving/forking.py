"""Keeps several copies of this process running, none of which outlives it."""

import logging
import multiprocessing
import os
import signal
import time
from collections.abc import Callable
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

PAUSE_SECONDS = 0.2
STOP_SECONDS = 10

log = logging.getLogger(__name__)


def keep_copies(work: Callable[[int], None], count: int, before_stopping: Callable[[], None]) -> None:
    """Until Ctrl-C or SIGTERM. `work` is given a pipe that closes when it must end, even if this process is killed."""
    lifeline, held_end = os.pipe()
    signals: list[int] = []

    def run_copy() -> None:
        os.close(held_end)
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The terminal sends Ctrl-C to every process.
        work(lifeline)

    def start_copy() -> BaseProcess:
        copy = multiprocessing.get_context("fork").Process(target=run_copy)
        copy.start()
        return copy

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda number, _: signals.append(number))
    copies: list[BaseProcess] = []
    try:
        while not signals:
            for copy in [copy for copy in copies if not copy.is_alive()]:
                log.error("A web process ended, and another takes its place", extra={"fields": {"exit": copy.exitcode}})
                copies.remove(copy)
            while len(copies) < count:
                copies.append(start_copy())
            time.sleep(PAUSE_SECONDS)
    finally:
        before_stopping()
        os.close(held_end)
        deadline = time.monotonic() + STOP_SECONDS
        for copy in copies:
            wait([copy.sentinel], deadline - time.monotonic())
            copy.kill()
            copy.join()
