"""Keeps a worker running beside the web server.

The keeper is a small process of its own. It starts the worker again if it dies, and stops it when its own standard
input closes, which happens however the server ends.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PYTHON = (sys.executable, "-P", "-m")
PAUSE_SECONDS = 1
STOP_SECONDS = 5


@contextmanager
def worker_beside(data: Path, public_url: str) -> Iterator[None]:
    owner = os.getpid()
    variables = os.environ | {"STEPMARK_DATA": str(data), "STEPMARK_PUBLIC_URL": public_url}
    keeper = subprocess.Popen([*PYTHON, __name__], stdin=subprocess.PIPE, env=variables)
    try:
        yield
    finally:
        if os.getpid() == owner:  # The forked web processes leave through here too.
            keeper.communicate()


def _keep() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    ended = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: ended.set())

    def wait_for_the_server() -> None:
        os.read(sys.stdin.fileno(), 1)
        ended.set()

    threading.Thread(target=wait_for_the_server, daemon=True).start()
    while not ended.is_set():
        worker = subprocess.Popen([*PYTHON, "app.cli", "worker"], stdin=subprocess.DEVNULL)
        while worker.poll() is None and not ended.wait(PAUSE_SECONDS):
            pass
        _stop(worker)
        ended.wait(PAUSE_SECONDS)


def _stop(worker: "subprocess.Popen[bytes]") -> None:
    worker.terminate()
    try:
        worker.wait(STOP_SECONDS)
    except subprocess.TimeoutExpired:
        worker.kill()
        worker.wait()


if __name__ == "__main__":
    _keep()
