from typing import Literal, NamedTuple


class Finding(NamedTuple):
    """What is so, and what to do about it. The tone is a notice's class."""

    tone: Literal["good", "info", "warn", "bad"]
    text: str
    # Only an administrator sees this, because it may name machines and folders.
    detail: str = ""
