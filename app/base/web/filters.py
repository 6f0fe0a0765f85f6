"""Numbers, times and bilingual text as the page's language writes them."""

from datetime import datetime
from typing import Protocol
from zoneinfo import ZoneInfo

from babel.dates import format_datetime

from app.base import clock
from app.base.web.language import current_lang
from app.base.web.zones import zone_label
from problems.numbers import format_number, per_cent
from problems.text import Text

MISSING = "—"


class Place(Protocol):
    """Whatever has a time zone, such as a group."""

    @property
    def time_zone(self) -> str: ...

    @property
    def zone(self) -> ZoneInfo: ...


def text(value: object) -> object:
    return value[current_lang()] if isinstance(value, Text) else value


def number(value: float | None, digits: int = 4) -> str:
    return MISSING if value is None else format_number(value, current_lang(), digits)


def percent(share: float | None) -> str:
    if share is None:
        return MISSING
    whole = int(per_cent(share, 0))
    return f"{whole}\u00a0%" if current_lang() == "ru" else f"{whole}%"


def date_and_time(moment: datetime | None, group: Place) -> str:
    return _in_zone(moment, group, "d MMM y, HH:mm")


def date(moment: datetime | None, group: Place) -> str:
    return _in_zone(moment, group, "d MMM y")


def time(moment: datetime | None, group: Place) -> str:
    return _in_zone(moment, group, "HH:mm")


def zone(group: Place) -> str:
    return zone_label(group.time_zone, current_lang(), clock.now().date())


def _in_zone(moment: datetime | None, group: Place, pattern: str) -> str:
    return MISSING if moment is None else format_datetime(moment, pattern, group.zone, current_lang())


FILTERS = {
    "text": text,
    "number": number,
    "percent": percent,
    "datetime": date_and_time,
    "date": date,
    "time": time,
    "zone": zone,
}
