"""The time zones that a teacher chooses from."""

from datetime import date, datetime, time, timedelta
from functools import lru_cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from babel.dates import get_timezone_location


@lru_cache(maxsize=2)
def zone_choices(lang: str, today: date) -> list[tuple[str, str]]:
    """Each zone's name, and a label that begins with its city, so that typing in the list finds it."""
    table = files("tzdata.zoneinfo").joinpath("zone.tab").read_text("utf-8")
    names = [line.split("\t")[2] for line in table.splitlines() if line and not line.startswith("#")]
    return [
        ("UTC", "UTC"),
        *sorted(((name, zone_label(name, lang, today)) for name in names), key=lambda pair: pair[1]),
    ]


def zone_label(name: str, lang: str, today: date) -> str:
    if name == "UTC":
        return name
    zone = ZoneInfo(name)
    minutes = (zone.utcoffset(datetime.combine(today, time(12))) or timedelta()) // timedelta(minutes=1)
    hours, rest = divmod(abs(minutes), 60)
    city = get_timezone_location(zone, locale=lang, return_city=True)
    return f"{city} (UTC{'−' if minutes < 0 else '+'}{hours:02}:{rest:02})"
