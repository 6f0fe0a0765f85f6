"""What every compound answer is read into: real parts, each with the size of its last typed digit."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from grader.answers.judgement import Judgement
from grader.answers.typeset import typeset
from grader.reading import Reading, Rules, Status, read_answer
from grader.reading.rules import FIRST_RULES
from grader.verdicts import VERDICTS_OF_FORM
from problems.spellings import NO_EXTRA, Extra
from problems.text import LANGUAGES, NO_TEXT, Text
from problems.typed.causes import BROKEN_UNIT, MAX_LENGTH, UnreadableError, too_long
from problems.units import Unit

_LEAD_IN = re.compile(r"(?:(?:the |my |final |мой )*(?:answer|ans|ответ|roots|корни)\b(?: is| are)? ?:? ?)", re.I)
_COMMA_BEFORE_UNIT = re.compile(r"(?<=[0-9)\]j°]), (?=[А-я][^=;,]*$)")  # as in Russian tables: `(3; 4), м`
_NAME = re.compile(r"(?:[^\W\d]|[|∆])[^=;<>]{0,24}?[=≈∈] ?")


@dataclass(frozen=True, slots=True)
class Asked:
    """What reading may know of a step. It is never the key."""

    unit: Unit
    lang: str
    unit_shown: bool = False
    extra: Extra = NO_EXTRA
    rules: Rules = FIRST_RULES

    def read(self, typed: str) -> Reading:
        return read_answer(typed, self.unit, self.lang, unit_shown=self.unit_shown, extra=self.extra, rules=self.rules)

    def quantity(self, typed: str) -> Reading:
        reading = self.read(typed)
        if not reading.has_value:
            raise UnreadableError(reading.cause or BROKEN_UNIT.format(text=typed))
        return reading

    def one(self, unit_text: str) -> Reading:
        """A unit with no number, read as one of that unit."""
        reading = self.quantity(f"1.0 {unit_text}")
        if reading.number.value != 1 or reading.number.is_arithmetic:
            raise UnreadableError(BROKEN_UNIT.format(text=unit_text))
        return reading


class Part(NamedTuple):
    """In SI. `last_digit` is 0 for an exact expression such as 1/3."""

    value: float
    last_digit: float = 0.0


@dataclass(frozen=True, slots=True)
class Compound:
    """`parts` go row by row. With `is_complex`, each number has two: its real part, then its imaginary part."""

    status: Status
    parts: tuple[Part, ...] = ()
    shown: Text = NO_TEXT
    cause: Text = NO_TEXT
    is_complex: bool = False
    shape: tuple[int, ...] = ()
    latex: Text = NO_TEXT

    @property
    def numbers(self) -> list[complex]:
        values = [part.value for part in self.parts]
        return list(map(complex, values[::2], values[1::2])) if self.is_complex else list(values)

    def read_as(self, lang: str) -> str | None:
        return self.shown[lang] or None

    def as_quantity(self) -> Self:
        """For comparing the numbers of an answer whose unit is missing or does not fit."""
        return replace(self, status=Status.QUANTITY)

    def fault_of_form(self) -> Judgement | None:
        """The verdict that it has before it is compared with anything."""
        verdict = VERDICTS_OF_FORM.get(self.status)
        return Judgement(verdict, self.cause) if verdict else None


def guarded(typed: str, read: Callable[[], Compound], longest: int = MAX_LENGTH) -> Compound:
    if not typed.strip():
        return Compound(Status.BLANK)
    try:
        if len(typed) > longest:
            raise UnreadableError(too_long(longest))
        return read()
    except UnreadableError as error:
        return Compound(Status.UNREADABLE, cause=error.cause)


def without_lead_in(text: str) -> str:
    found = _LEAD_IN.match(text)
    return _COMMA_BEFORE_UNIT.sub(" ", text[found.end() if found else 0 :].rstrip(" .,;"))


def split_name(text: str) -> tuple[str, str]:
    """`x_1 = 2` is the name `x_1` and the value `2`. The name is empty if there is none."""
    found = _NAME.match(text)
    if not found or re.search(r"\b(?:or|или)\b|, ", found[0]):
        return "", text
    return found[0].rstrip(" =≈∈"), text[found.end() :]


def worst_status(statuses: Sequence[Status]) -> Status:
    return next((each for each in (Status.OTHER_DIMENSION, Status.BARE_NUMBER) if each in statuses), Status.QUANTITY)


def in_both(write: Callable[[str], str]) -> Text:
    return Text(*map(write, LANGUAGES))


def typeset_both(shown: Text) -> Text:
    return in_both(lambda lang: typeset(shown[lang]))


def shown_unit(reading: Reading, lang: str) -> str:
    """With the space before it."""
    label = reading.shown_unit.label[lang] if reading.shown_unit else ""
    return label if label in ("", "°") else f" {label}"
