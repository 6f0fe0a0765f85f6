"""What the templates of papers need beyond the common filters."""

import base64
import re
from collections.abc import Iterable
from typing import Any

from flask_babel import gettext as _
from markupsafe import Markup

from app.base.web.filters import date_and_time
from app.papers.attempts.sheets import paper_key
from app.papers.facts.models import Attempt
from app.papers.facts.timing import to_stamp
from app.papers.kinds.digits import asked_digits
from app.papers.kinds.question import illustrated
from problems.presentation.markup import rich_text
from problems.presentation.mathml import to_mathml
from problems.text import Lang
from question_bank.images import REFERENCE

_GAP = re.compile(r"\[\[[^\[\]]{1,200}\]\]")

_UNIT_WORD = re.compile(r"[^·/()²³⁴⁻¹]+")


def unit_words(labels: Iterable[str]) -> list[str]:
    """The simple units that a problem's answers are built of, sorted so that they point to no step."""
    return sorted({word.strip() for label in labels for word in _UNIT_WORD.findall(label)} - {"", "1"}, key=str.lower)


def svg_address(svg: str) -> str:
    """Shown through <img>, an author's SVG can run nothing."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def as_title(text: str, lang: Lang) -> Markup:
    """The first paragraph of a rich text, without its pictures or the author's names for its gaps."""
    return rich_text(_GAP.sub("…", REFERENCE.sub("", text)).strip().partition("\n\n")[0], lang)


def by_name(things: Iterable[Any]) -> dict[str, Any]:
    return {thing.name: thing for thing in things}


def until(attempt: Attempt) -> str:
    if attempt.ends_at is None:
        return ""
    return _("until %(time)s", time=date_and_time(attempt.ends_at, attempt.assignment.group))


def tone(share: float) -> str:
    return "good" if share > 0.999 else "warn" if share > 0 else "bad"


FILTERS = (
    as_title,
    asked_digits,
    by_name,
    illustrated,
    paper_key,
    svg_address,
    to_mathml,
    to_stamp,
    tone,
    unit_words,
    until,
)
