"""A direction in words. The value stays a signed number; the author names what each sign means."""

from dataclasses import dataclass
from typing import Any

from problems.errors import FormatError, at
from problems.fields import Fields, expect, unknown
from problems.text import Text


@dataclass(frozen=True, slots=True)
class Sense:
    """`spellings` are all the ways to say it, in both languages and in lower case."""

    label: Text
    spellings: frozenset[str]


@dataclass(frozen=True, slots=True)
class Direction:
    positive: Sense
    negative: Sense

    def of(self, value: float) -> Sense:
        return self.negative if value < 0 else self.positive


def _sense(en: str, ru: str, *also: str) -> Sense:
    return Sense(Text(en, ru), frozenset(word.strip().casefold() for word in (en, ru, *also) if word.strip()))


def _adjectives(*stems: str) -> list[str]:
    """In each gender: the word agrees with whatever noun the student has in mind."""
    soft, hard = ("ий", "ая", "ее"), ("ый", "ая", "ое")
    return [stem + ending for stem in stems for ending in (soft if stem.endswith("щ") else hard)]


def _shortened(*words: str) -> list[str]:
    return [word + stop for word in words for stop in ("", ".")]


_USUAL = {
    sense.label.en: sense
    for sense in (
        _sense("up", "вверх", "upward", "upwards", "наверх", "↑"),
        _sense("down", "вниз", "downward", "downwards", "↓"),
        _sense("right", "вправо", "to the right", "rightward", "направо", "→"),
        _sense("left", "влево", "to the left", "leftward", "налево", "←"),
        _sense(
            *("tension", "растяжение", "tensile", "in tension", "t", "т", "растянут", "растянута", "растягивается"),
            *_adjectives("растянут", "растягивающ"),
            *_shortened("раст", "растяж"),
        ),
        _sense(
            *("compression", "сжатие", "compressive", "in compression", "c", "с", "сжат", "сжата", "сжимается"),
            *_adjectives("сжат", "сжимающ"),
            *_shortened("сж", "сжим"),
        ),
        _sense("clockwise", "по часовой стрелке", "cw", "по часовой", "↻"),
        _sense("counterclockwise", "против часовой стрелки", "anticlockwise", "ccw", "против часовой", "↺"),
        _sense(
            *("lagging", "отстающий", "lag", "inductive", "отстаёт", "отстает", "отставание"),
            *_adjectives("отстающ", "индуктивн"),
            *_shortened("инд", "отст"),
        ),
        _sense(
            *("leading", "опережающий", "lead", "capacitive", "опережает", "опережение", "ёмкостной", "емкостной"),
            *_adjectives("опережающ", "ёмкостн", "емкостн"),
            *_shortened("ёмк", "емк", "опер", "опереж"),
        ),
    )
}


LAG_OR_LEAD = Direction(_USUAL["lagging"], _USUAL["leading"])


def read_direction(fields: Fields) -> Direction | None:
    if "direction" not in fields:
        return None
    with at("direction"), Fields(fields.raw("direction")) as both:
        direction = Direction(*(_read_sense(key, both.raw(key)) for key in ("positive", "negative")))
        if shared := ", ".join(sorted(direction.positive.spellings & direction.negative.spellings)):
            raise FormatError(f"both directions are called “{shared}”", f"оба направления названы «{shared}»")
        return direction


def _read_sense(key: str, written: Any) -> Sense:
    with at(key):
        if isinstance(written, str):
            known = next((sense for sense in _USUAL.values() if written in (sense.label.en, sense.label.ru)), None)
            if known is None and not written.strip():
                raise unknown(written, _USUAL, "direction", "направления")
            return known or _sense(written, written)
        with Fields(written) as words:
            also = (expect(word, str) for word in words.items("also"))
            sense = _sense(words.get("en", str, ""), words.get("ru", str, ""), *also)
        if not sense.label:
            raise FormatError("needs a word in “en” or “ru”", "нужно слово в «en» или «ru»")
        return sense
