"""Names for files and folders."""

import hashlib
import re
from collections.abc import Callable, Iterable
from pathlib import PurePosixPath

_LONGEST = 40


def slug(title: str, otherwise: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", title.lower()))[:_LONGEST].strip("-") or otherwise


class Names:
    """Gives out names that differ. Case is ignored, as it is by the disks of Windows and macOS."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._used = {name.lower() for name in taken}
        # Each search goes on from the last, so that a thousand namesakes take a thousand tries.
        self._last_number: dict[str, int] = {}

    def take(self, wanted: str) -> str:
        name, stem = wanted, wanted[:90]
        while name.lower() in self._used:
            number = self._last_number[stem.lower()] = self._last_number.get(stem.lower(), 1) + 1
            name = f"{stem}-{number}"
        self._used.add(name.lower())
        return name


def free_name(wanted: str, taken: Iterable[str]) -> str:
    return Names(taken).take(wanted)


def figure_path(file_name: str, svg: str, text_at: Callable[[str], str | None]) -> str:
    """It never replaces another figure, which other problems may show."""
    name = slug(PurePosixPath(file_name).stem, "figure")
    if text_at(path := f"figures/{name}.svg") in (None, svg):
        return path
    return f"figures/{name}-{hashlib.sha256(svg.encode()).hexdigest()[:8]}.svg"
