"""Lists of givens, steps, options and the like, and the form that they make up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from app.material.authoring.form.controls import Line, OwnWords, set_key
from app.material.authoring.form.sheet import Entry, Sheet, Spot

MAX_ROWS = 400
MAX_BLANKS = 40
_NAMELESS = "?"


@dataclass(frozen=True)
class Shape:
    """One kind of row. `fixed` keys are always written, and any of `telltales` marks an entry as this kind."""

    controls: Sequence[Line]
    # The words of the button that adds one; a shape without them is only shown.
    adder: Any = ""
    telltales: Sequence[str] = ()
    fixed: Mapping[str, Any] = field(default_factory=dict)

    def fits(self, entry: Entry) -> bool:
        has_fixed = bool(self.fixed) and all(entry.get(key) == value for key, value in self.fixed.items())
        return has_fixed or any(key in entry for key in self.telltales)

    def fill(self, entry: Entry, prefix: str, sheet: Sheet) -> None:
        for control in self.controls:
            control.fill(entry, prefix, sheet)

    def take(self, before: Entry, prefix: str, sheet: Sheet) -> Entry:
        entry = {**self.fixed, **before}
        for control in self.controls:
            control.take(before, entry, prefix, sheet)
        return entry

    def claim(self, entry: Entry, spot: Spot, sheet: Sheet) -> None:
        for control in self.controls:
            control.claim(entry, spot, sheet)


@dataclass(frozen=True)
class Rows(Line):
    """`stored` is "list", "named" (a table by each row's `name`) or "one" (a table that may be absent)."""

    shapes: Sequence[Shape] = ()
    row_label: Any = ""
    stored: str = "list"
    least: int = 0

    widget: ClassVar = "rows"

    def fill(self, entry: Entry, prefix: str, sheet: Sheet) -> None:
        if (entries := self._entries(entry)) is None:
            return
        name = prefix + self.key
        shapes = [next((n for n, shape in enumerate(self.shapes) if shape.fits(each)), 0) for each in entries]
        offered = {f"{name}:{n}": n for n in range(len(self.shapes))}
        shapes += [offered[blank] for blank in sheet.blanks if blank in offered]
        shapes += [0] * (self.least - len(shapes))
        shapes += [n for n in range(len(self.shapes)) if sheet.adding == (name, str(n))]
        sheet.values[f"{name}.count"] = str(len(shapes))
        for number, shape in enumerate(shapes):
            sheet.values[f"{name}.{number}.shape"] = str(shape)
            self.shapes[shape].fill(entries[number] if number < len(entries) else {}, f"{name}.{number}.", sheet)

    def take(self, before: Entry, entry: Entry, prefix: str, sheet: Sheet) -> None:
        name, were = prefix + self.key, self._entries(before)
        if were is None or (count := sheet.whole_number(f"{name}.count", MAX_ROWS)) is None:
            return
        rows: list[tuple[str, Entry]] = []
        for number in range(count):
            row, shape = f"{name}.{number}", self._shape(f"{name}.{number}", sheet)
            # Rows that are not on the page cost nothing, however many the count claims.
            if shape and not sheet.values.get(f"{row}.remove"):
                taken = shape.take(were[number] if number < len(were) else {}, f"{row}.", sheet)
                if taken != shape.fixed:
                    rows.insert(max(len(rows) - (sheet.raising == row), 0), (row, taken))
                else:
                    sheet.blanks.append(f"{name}:{sheet.values[f'{row}.shape']}")
        if self.stored == "named":
            _name_apart([taken for _, taken in rows])
        sheet.taken[name] = rows
        if [taken for _, taken in rows] != were:
            set_key(entry, self.key, self._stored([taken for _, taken in rows]) if rows else None)

    def claim(self, entry: Entry, spot: Spot, sheet: Sheet) -> None:
        super().claim(entry, spot, sheet)
        for number, (row, taken) in enumerate(sheet.taken.get(spot.prefix + self.key, ()), 1):
            own_name = str(taken.get("name", number))
            ends = [()] if self.stored == "one" else [(str(number),), (own_name,)]
            places = tuple((*place, self.key, *end) for place in spot.places for end in ends)
            words = f"{spot.words}{self.row_label} {own_name}" if self.row_label else f"{spot.words}{self.label}"
            sheet.places |= dict.fromkeys(places, (row, words))
            if shape := self._shape(row, sheet):
                shape.claim(taken, Spot(f"{row}.", places, f"{words}, "), sheet)

    def _shape(self, row: str, sheet: Sheet) -> Shape | None:
        number = sheet.whole_number(f"{row}.shape", len(self.shapes) - 1)
        return None if number is None else self.shapes[number]

    @property
    def _takes_bare_text(self) -> bool:
        return isinstance(self.shapes[0].controls[0], OwnWords)

    def _entries(self, entry: Entry) -> list[Entry] | None:
        if self.key not in entry:
            return []
        value = [entry[self.key]] if self.stored == "one" else entry[self.key]
        if self.stored == "named":
            is_plain = isinstance(value, dict) and all(isinstance(v, dict) and "name" not in v for v in value.values())
            value = [{"name": name, **keys} for name, keys in dict(value).items()] if is_plain else None
        if not isinstance(value, list) or len(value) >= MAX_ROWS:
            return None
        entries = [{"text": each} if isinstance(each, str) and self._takes_bare_text else each for each in value]
        return entries if all(isinstance(each, dict) for each in entries) else None

    def _stored(self, entries: list[Entry]) -> Any:
        if self.stored == "named":
            return {each["name"]: {key: value for key, value in each.items() if key != "name"} for each in entries}
        if self.stored == "one":
            return entries[0]
        return [each["text"] if list(each) == ["text"] and self._takes_bare_text else each for each in entries]


def _name_apart(entries: list[Entry]) -> None:
    """A table cannot hold a name twice, and no typed row may be lost. The check then objects to the mark."""
    taken = set()
    for entry in entries:
        entry["name"] = entry.get("name", _NAMELESS)
        while entry["name"] in taken:
            entry["name"] += _NAMELESS
        taken.add(entry["name"])


def show(form: Shape, document: Entry, sheet: Sheet) -> None:
    """Fill the sheet's inputs from a document."""
    form.fill(document, "", sheet)
    read(form, document, sheet)


def read(form: Shape, before: Entry, sheet: Sheet) -> Entry:
    """The document that the sheet's inputs make of the one that they were filled from."""
    document = form.take(before, "", sheet)
    form.claim(document, Spot(), sheet)
    return document


def has_two_languages(value: Any) -> bool:
    if isinstance(value, dict):
        return any(key in ("en", "ru") or has_two_languages(part) for key, part in value.items())
    return isinstance(value, list) and any(map(has_two_languages, value))
