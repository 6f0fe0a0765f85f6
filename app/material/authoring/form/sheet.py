"""The inputs of one form, and which of them each place in the document belongs to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

Entry = dict[str, Any]
Place = tuple[str, ...]


@dataclass
class Sheet:
    """`values` are texts by the names of inputs. `adding` and `raising` name a list to extend and a row to move up.

    `blanks` are the rows with nothing typed yet, each as `list:shape`. A document has no place for them.
    """

    lang: str
    is_bilingual: bool = False
    values: dict[str, str] = field(default_factory=dict)
    adding: tuple[str, str] = ("", "")
    raising: str = ""
    blanks: list[str] = field(default_factory=list)
    taken: dict[str, list[tuple[str, Entry]]] = field(default_factory=dict)
    places: dict[Place, tuple[str, str]] = field(default_factory=dict)
    missing: list[tuple[str, str]] = field(default_factory=list)
    # By input: faults that the form can put more plainly than the file's reader.
    objections: dict[str, str] = field(default_factory=dict)
    # Gives the documents of the published versions, the newest first.
    published: Callable[[], Sequence[Entry]] = tuple

    @property
    def names(self) -> set[str]:
        """What the author has called the givens, steps, tables and columns."""
        return {text.strip() for name, text in self.values.items() if name.endswith(".name")} - {""}

    @property
    def formula_names(self) -> set[str]:
        """The steps whose answer is a formula, which later steps call: `v(t_1)`."""
        rows = (name.removesuffix("type") for name, text in self.values.items() if text == "formula")
        return {self.values.get(f"{row}name", "").strip() for row in rows} - {""}

    def whole_number(self, name: str, most: int) -> int | None:
        text = self.values.get(name, "")
        return int(text) if text.isascii() and text.isdigit() and len(text) < 6 and int(text) <= most else None

    def locate(self, place: Place) -> tuple[str, str, Place]:
        """The nearest input to a fault, the words for it, and what is left of the place."""
        for length in range(len(place), 0, -1):
            if place[:length] in self.places:
                return *self.places[place[:length]], place[length:]
        return "", "", place


@dataclass(frozen=True, slots=True)
class Spot:
    """Where a table of the document stands: the start of its inputs' names, its places, and the words for it."""

    prefix: str = ""
    places: tuple[Place, ...] = ((),)
    words: str = ""
