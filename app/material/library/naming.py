"""Names for files and folders."""

import re
from collections.abc import Iterable
from itertools import chain, count

_LONGEST = 40


def slug(title: str, otherwise: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", title.lower()))[:_LONGEST].strip("-") or otherwise


def free_name(wanted: str, taken: Iterable[str]) -> str:
    """Case is ignored, as it is by the disks of Windows and macOS."""
    used = {name.lower() for name in taken}
    return next(name for name in chain([wanted], (f"{wanted[:90]}-{n}" for n in count(2))) if name.lower() not in used)
