"""The server's clock. All code asks it for the time, so a test can move it."""

from datetime import UTC, datetime, timedelta

offset = timedelta()


def now() -> datetime:
    return datetime.now(UTC) + offset


def at(seconds: float) -> datetime:
    """A reading of `time.time()`, as this clock would have given it."""
    return datetime.fromtimestamp(seconds, UTC) + offset
