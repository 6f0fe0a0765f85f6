"""The inputs that a student fills in. Their names and values are positions on one paper, and say nothing of the key."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Widget = Literal["radio", "checkbox", "select", "text", "textarea"]

SOLE_FIELD = "a"
TICKED = "1"
MAX_ANSWER_LENGTH = 1000
MAX_WRITTEN_LENGTH = 20_000


@dataclass(frozen=True, slots=True)
class Offer:
    value: str
    label: str


@dataclass(frozen=True, slots=True)
class Field:
    """One input, whose answer is one string: an offer's value, `TICKED` for a checkbox, or typed text.

    Labels are rich text, except that the offers of a `select` are plain. `gap` is what stands for the field
    in the question's text, and `suffix` is the unit printed after it.
    """

    name: str
    widget: Widget
    label: str = ""
    offers: tuple[Offer, ...] = ()
    gap: str = ""
    suffix: str = ""
    is_numeric: bool = False
    lines: int = 1

    @property
    def max_length(self) -> int:
        return MAX_WRITTEN_LENGTH if self.widget == "textarea" else MAX_ANSWER_LENGTH


def field_name(position: int) -> str:
    return f"{SOLE_FIELD}{position + 1}"


def offer_value(position: int) -> str:
    return str(position + 1)


def numbered(labels: Iterable[str]) -> tuple[Offer, ...]:
    return tuple(Offer(offer_value(position), label) for position, label in enumerate(labels))


def compact_widget(offers: Iterable[Offer]) -> Widget:
    """A drop-down list, unless an offer has a formula, a picture or more words than a phone shows in one."""
    signs = ("$", "**", "![", "\n", "`", "\\")
    is_rich = any(len(offer.label) > 40 or any(sign in offer.label for sign in signs) for offer in offers)
    return "radio" if is_rich else "select"
