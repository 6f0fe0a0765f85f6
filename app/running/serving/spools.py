"""Where a body waits while a client sends or fetches it: a small one in memory, a large one in a temporary file."""

import threading
from contextlib import suppress
from tempfile import SpooledTemporaryFile

from werkzeug.exceptions import ServiceUnavailable

from app.base.web.security import MEGABYTE

IN_MEMORY = 64 * 1024  # Room for any ordinary save, which therefore needs no temporary file.
ON_DISK = 1024 * MEGABYTE


class Room:
    """The bytes that one process may still put in temporary files."""

    def __init__(self) -> None:
        self.left, self._lock = ON_DISK, threading.Lock()

    def take(self, size: int) -> None:
        with self._lock:
            if size > self.left:
                raise ServiceUnavailable
            self.left -= size

    def give_back(self, size: int) -> None:
        with self._lock:
            self.left += size


class Spool:
    def __init__(self, room: Room) -> None:
        self.file = SpooledTemporaryFile(IN_MEMORY)  # noqa: SIM115
        self.size = self._taken = 0
        self._room = room

    def __enter__(self) -> "Spool":
        return self

    def __exit__(self, *_: object) -> None:
        self.discard()

    def add(self, data: bytes) -> None:
        """Raises `ServiceUnavailable` if the room is used up, and `OSError` if the disk is."""
        self.size += len(data)
        if self.size > IN_MEMORY:
            self._room.take(self.size - self._taken)
            self._taken = self.size
        self.file.write(data)
        self.file.flush()

    def discard(self) -> None:
        self._room.give_back(self._taken)
        self._taken = 0
        with suppress(OSError):  # On a full disk, closing tries the failed write again.
            self.file.close()
