"""The room that is left on a disk."""

import shutil
from pathlib import Path

MEGABYTE = 1024 * 1024
FULL_BYTES = 50 * MEGABYTE
LOW_BYTES = 500 * MEGABYTE


def free_bytes(folder: Path) -> int:
    return shutil.disk_usage(folder).free
