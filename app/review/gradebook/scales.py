"""The scales that a total can be graded on. Another is one line in `SCALES`."""

from collections.abc import Sequence
from typing import NamedTuple

from flask_babel import lazy_gettext as _l


class Scale(NamedTuple):
    label: object
    # From the top. The last is for whoever reaches no threshold.
    grades: Sequence[object]
    thresholds: Sequence[float]


SCALES = {
    "percent": Scale(_l("Per cent"), (), ()),
    "five": Scale(_l("From 2 to 5"), (5, 4, 3, 2), (85, 70, 50)),
    "pass": Scale(_l("Pass or fail"), (_l("Pass"), _l("Fail")), (60,)),
    "letters": Scale(_l("Letters"), ("A", "B", "C", "D", "F"), (90, 80, 70, 60)),
}


def grade(scale: str, thresholds: Sequence[float], total: float | None) -> str | int | None:
    """`total` is in per cent and rounded as it is shown, so that a grade never contradicts it."""
    if total is None or not (grades := SCALES[scale].grades):
        return None
    found = next((each for each, least in zip(grades, thresholds, strict=False) if total >= least), grades[-1])
    return found if isinstance(found, int) else str(found)
