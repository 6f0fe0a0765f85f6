"""Watches any number of sockets with Windows' `select()`, which takes 512 at a time.

Python's usual loop for Windows has no such limit, but it closes the listening socket for good when accepting one
connection fails (`BaseProactorEventLoop._start_serving`), and it cannot be tested on another system.
"""

import select
import time
from collections import defaultdict
from selectors import EVENT_READ, EVENT_WRITE, SelectorKey, SelectSelector
from typing import Any

BATCH = 512
SWEEP_SECONDS = 0.005


class BatchSelector(SelectSelector):
    """Waits on the oldest sockets, which include the listener and the loop's own, and looks over the rest in turns."""

    def __init__(self) -> None:
        super().__init__()
        self._watched: dict[int, dict[int, None]] = {EVENT_READ: {}, EVENT_WRITE: {}}  # Sets that keep their order.
        self._next_sweep = 0.0

    def register(self, fileobj: Any, events: int, data: Any = None) -> SelectorKey:
        key = super().register(fileobj, events, data)
        for event, sockets in self._watched.items():
            if events & event:
                sockets[key.fd] = None
        return key

    def unregister(self, fileobj: Any) -> SelectorKey:
        key = super().unregister(fileobj)
        for sockets in self._watched.values():
            sockets.pop(key.fd, None)
        return key

    def select(self, timeout: float | None = None) -> list[tuple[SelectorKey, int]]:
        readers, writers = list(self._watched[EVENT_READ]), list(self._watched[EVENT_WRITE])
        count = max(len(readers), len(writers))
        if count > BATCH:
            until_sweep = max(self._next_sweep - time.monotonic(), 0)
            timeout = until_sweep if timeout is None else min(timeout, until_sweep)
        ready: dict[int, int] = defaultdict(int)

        def look(start: int, seconds: float | None) -> None:
            batch = slice(start, start + BATCH)
            readable, writable, _ = select.select(readers[batch], writers[batch], [], seconds)
            for event, sockets in ((EVENT_READ, readable), (EVENT_WRITE, writable)):
                for fd in sockets:
                    ready[fd] |= event

        look(0, timeout)
        if time.monotonic() >= self._next_sweep:
            for start in range(BATCH, count, BATCH):
                look(start, 0)
            self._next_sweep = time.monotonic() + SWEEP_SECONDS
        return [(self.get_key(fd), events) for fd, events in ready.items()]
