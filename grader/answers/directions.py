"""A signed quantity whose sign may be given in words: `5,77 кН (сжатие)`, `29.6 kN up`."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from grader.answers.parts import Asked
from grader.reading import Reading, Status
from problems.text import Text
from problems.typed.causes import MAX_LENGTH, ambiguous
from problems.values.directions import LAG_OR_LEAD, Direction, Sense

_FILLER = r"(?:(?:направлен[аоы]?|стержень|directed|acting) )?(?:(?:работает )?на )?"
_MINUS = re.compile(r"^[^0-9]*[-−–—] ?[0-9]|= ?[-−–—]")


@dataclass(frozen=True, slots=True)
class Directed:
    """`reading` has the sign that the word gives, and is judged as any number is."""

    reading: Reading
    sense: Sense | None = None

    def read_as(self, lang: str) -> str | None:
        shown = self.reading.read_as(lang)
        return f"{shown} ({self.sense.label[lang]})" if shown and self.sense else shown


def read_directed(typed: str, asked: Asked, direction: Direction) -> Directed:
    """Never raises. With no word, the number's own sign stands."""
    plain = Directed(asked.read(typed))
    text = typed.strip().rstrip(",;")
    after, before = _patterns(direction)
    found = (after.fullmatch(text) or before.fullmatch(text)) if len(text) <= MAX_LENGTH else None
    if not found:
        return plain
    word, reading = found["word"].casefold(), asked.read(found["rest"])
    # A lone letter is a unit first: `5 T`, `20 (C)`.
    is_letter = len(word) == 1 and word.isalpha()
    if is_letter and (
        plain.reading.status is Status.QUANTITY or not (found["open"] or reading.status is Status.QUANTITY)
    ):
        return plain
    if not reading.has_value:
        return plain if reading.status is Status.BLANK else Directed(reading)
    is_negative = word in direction.negative.spellings
    if reading.number.value >= 0:
        signed = _turned(reading) if is_negative and reading.number.value else reading
        return Directed(signed, direction.negative if is_negative else direction.positive)
    # After a minus, a word in brackets says what the minus means, and a bare one names the axis.
    is_remark = bool(found["open"] or found["comma"])
    if is_negative == is_remark:
        return Directed(reading, direction.negative)
    size = _turned(reading)
    senses = (direction.positive, direction.negative)
    both = (Text(*(f"{size.read_as(lang)} ({sense.label[lang]})" for lang in ("en", "ru"))) for sense in senses)
    return Directed(Reading(Status.UNREADABLE, cause=ambiguous(both).cause))


def read_reactive(typed: str, asked: Asked) -> Reading:
    """A reactive power whose step names no directions. A word may bear out the sign, but never changes it.

    The key may count a capacitor's power as positive or as negative, so `2 kvar leading` has two readings.
    """
    directed = read_directed(typed, asked, LAG_OR_LEAD)
    reading = directed.reading
    if directed.sense is LAG_OR_LEAD.negative and reading.number.value and not _MINUS.search(typed):
        both = (Text(*(each.read_as(lang) or "" for lang in ("en", "ru"))) for each in (_turned(reading), reading))
        return Reading(Status.UNREADABLE, cause=ambiguous(both).cause)
    return reading


def _turned(reading: Reading) -> Reading:
    return replace(reading, value=reading.unit.to_si(-reading.number.value), number=-reading.number)


@lru_cache(maxsize=256)
def _patterns(direction: Direction) -> tuple[re.Pattern[str], re.Pattern[str]]:
    spellings = sorted(direction.positive.spellings | direction.negative.spellings, key=len, reverse=True)
    words = "|".join(map(re.escape, spellings))
    longer = "|".join(re.escape(word) for word in spellings if len(word) > 1 or not word.isalpha()) or "(?!)"
    word = rf"(?:(?<![^\W\d])|(?=\W)){_FILLER}(?P<word>{words})\.?"
    after = rf"(?P<rest>.*?)(?P<comma>[,;]|\s[-–—])?\s*+(?P<open>[(\[]\s*+)?{word}(?(open)\s*[)\]])\.?"
    before = rf"(?P<open>)(?P<word>{longer})(?![^\W\d])(?P<comma>[,:])?\s*(?P<rest>.*)"
    return re.compile(after, re.I), re.compile(before, re.I)
