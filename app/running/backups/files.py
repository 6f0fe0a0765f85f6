"""Files that only their owner can read, and that appear whole or not at all."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import sqlalchemy as sa

from app.base.db import create_engine
from problems.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=".stepmark-", suffix=".part")
    draft = Path(name)
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(handle)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    _sync_folder(path.parent)


@contextmanager
def scratch_file(inside: Path | None = None) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="stepmark-", dir=inside) as folder:
        yield Path(folder) / "scratch.sqlite"


@contextmanager
def connected(database: str | Path) -> Iterator[sa.Engine]:
    """An engine for a URL or a SQLite file. Closing it folds SQLite's write-ahead log into the file."""
    engine = create_engine(database if isinstance(database, str) else f"sqlite:///{database}")
    try:
        yield engine
    finally:
        engine.dispose()


@contextmanager
def explained(en: str, ru: str) -> Iterator[None]:
    """Turn a failure of the disk or the database into a message that begins with these words."""
    try:
        yield
    except (OSError, sa.exc.StatementError) as error:
        cause = error.strerror if isinstance(error, OSError) else str(error.orig).partition("\n")[0]
        raise InputError(f"{en}: {cause}", f"{ru}: {cause}") from error


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder.
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
