"""Keeps an older SQLite clear of its "WAL-reset bug", which can lose committed rows.

A checkpoint copies the write-ahead log into the database. If another connection's write starts the log afresh just as
a checkpoint begins, SQLite later takes the new rows for copied. Only the holder of the write lock can start the log
afresh. So here SQLite's own checkpoints are off, and ours run while a connection that writes nothing holds that lock.
"""

import logging
import sqlite3
import time
from contextlib import closing
from pathlib import Path
from typing import Any

# About the size at which SQLite would make a checkpoint itself.
LOG_BYTES = 4 * 1024 * 1024
LOCK_SECONDS = 0.02
# A long reader, such as a backup, keeps the log long. Each commit must not try again meanwhile.
PAUSE_SECONDS = 0.5

log = logging.getLogger(__name__)


def has_reset_bug(version: tuple[int, ...]) -> bool:
    """The fix is in 3.51.3, and was carried back to two older lines."""
    return not (version >= (3, 51, 3) or (3, 50, 7) <= version < (3, 51) or (3, 44, 6) <= version < (3, 45))


class GuardedConnection(sqlite3.Connection):
    def __init__(self, database: str, **options: Any) -> None:
        super().__init__(database, **options)
        self._database = database
        self._log_file = Path(f"{database}-wal")
        self._next_checkpoint = 0.0
        # With the limit, the file shrinks when the log starts afresh, so a longer file means a longer log.
        self.executescript(f"PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = {LOG_BYTES}")

    def commit(self) -> None:
        has_written = self.in_transaction
        super().commit()
        if not has_written or time.monotonic() < self._next_checkpoint:
            return
        try:
            if self._log_file.stat().st_size > LOG_BYTES:
                self._checkpoint()
        except (OSError, sqlite3.Error) as error:  # The commit stands, and a later one will try again.
            log.debug("No checkpoint: %s", error)

    def _checkpoint(self) -> None:
        # SQLite's FULL mode is not enough: it goes on without the write lock when it cannot get it.
        with closing(sqlite3.connect(self._database, timeout=LOCK_SECONDS)) as guard:
            guard.execute("BEGIN IMMEDIATE")
            self._next_checkpoint = time.monotonic() + PAUSE_SECONDS
            self.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()
