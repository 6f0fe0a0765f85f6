"""Inputs that each stand for one key."""

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from typing import Any, ClassVar

from app.base.web.forms import shown_number
from app.material.authoring import notation, typed
from app.material.authoring.form.sheet import Entry, Sheet, Spot

_CYRILLIC = re.compile("[а-яё]", re.IGNORECASE)


@dataclass(frozen=True)
class Line:
    """A line of text. A value that it cannot show gets no input, and so is never changed."""

    key: str
    label: Any
    hint: Any = ""
    _: KW_ONLY
    size: str = "medium"
    lines: int = 1
    is_needed: bool = False
    is_extra: bool = False
    example: Any = ""
    # The heading of a fold among the extras, for those that few problems need.
    fold: Any = ""

    widget: ClassVar = "line"
    is_code: ClassVar = False
    has_numbers: ClassVar = False

    def show(self, value: Any, lang: str) -> str | None:
        return value if isinstance(value, str) else None

    def parse(self, text: str, lang: str) -> Any:
        return text

    def texts(self, entry: Entry, name: str, sheet: Sheet) -> dict[str, str]:
        """What this control's inputs hold for an entry."""
        text = self.show(entry[self.key], sheet.lang) if self.key in entry else ""
        return {} if text is None else {name: text if self.lines > 1 else " ".join(text.split())}

    def put(self, entry: Entry, texts: list[str], lang: str) -> None:
        set_key(entry, self.key, self.parse(texts[0], lang) if texts[0] else None)

    def fill(self, entry: Entry, prefix: str, sheet: Sheet) -> None:
        sheet.values |= self.texts(entry, prefix + self.key, sheet)

    def take(self, before: Entry, entry: Entry, prefix: str, sheet: Sheet) -> None:
        shown = self.texts(before, prefix + self.key, sheet)
        # A browser sends nothing for an unticked box; any other absent input was not on the page.
        texts = [sheet.values.get(name, "" if self.widget == "flag" else was).strip() for name, was in shown.items()]
        if texts != [text.strip() for text in shown.values()]:
            self.put(entry, texts, sheet.lang)

    def claim(self, entry: Entry, spot: Spot, sheet: Sheet) -> None:
        owner = (spot.prefix + self.key, f"{spot.words}{self.label}")
        sheet.places |= {(*place, self.key): owner for place in spot.places}
        if self.is_needed and not self.is_set(entry):
            sheet.missing.append(owner)
        if self.has_numbers and (doubt := typed.doubt_in(entry.get(self.key))):
            sheet.objections[owner[0]] = doubt[sheet.lang]

    def is_set(self, entry: Entry) -> bool:
        return self.key in entry


class Code(Line):
    is_code = True


class Condition(Code):
    """A comparison or an equation, in which `=` means equality."""

    has_numbers = True

    def parse(self, text: str, lang: str) -> Any:
        return typed.read_formula(text, lang)

    def take(self, before: Entry, entry: Entry, prefix: str, sheet: Sheet) -> None:
        super().take(before, entry, prefix, sheet)
        if (value := entry.get(self.key)) and value != before.get(self.key):
            rewrite = partial(notation.rewrite, names=sheet.names, formulas=sheet.formula_names)
            entry[self.key] = list(map(rewrite, value)) if isinstance(value, list) else rewrite(value)


class Formula(Condition):
    def parse(self, text: str, lang: str) -> Any:
        if notation.is_reaction(text):
            return text
        return super().parse(notation.without_left_side(text), lang)


class Number(Line):
    has_numbers = True

    def show(self, value: Any, lang: str) -> str | None:
        is_number = type(value) in (int, float) and abs(value) < 1e300
        return shown_number(value, lang) if is_number else super().show(value, lang)

    def parse(self, text: str, lang: str) -> Any:
        return typed.read_number(text, lang)


class Amount(Number):
    """A number, or a formula."""

    def parse(self, text: str, lang: str) -> Any:
        number = super().parse(text, lang)
        return typed.read_formula(text, lang) if isinstance(number, str) else number


class Margin(Number):
    """A number or a percentage, either side of a value."""

    def parse(self, text: str, lang: str) -> Any:
        text = text.removeprefix("+/-").removeprefix("+-").lstrip("± ")
        if not text.endswith("%"):
            return super().parse(text, lang)
        share = super().parse(text.rstrip(f"% {typed.DOUBT}"), lang)
        # The file's reader would take the comma of an unread share for a point.
        return f"{share}{typed.DOUBT}%" if isinstance(share, str) else f"{share:.15g}%"


class Percent(Number):
    """A share in the file."""

    def show(self, value: Any, lang: str) -> str | None:
        return super().show(value * 100 if type(value) in (int, float) else value, lang)

    def parse(self, text: str, lang: str) -> Any:
        number = super().parse(text.rstrip("% "), lang)
        return number if isinstance(number, str) else float(f"{number / 100:.15g}")


class Unit(Line):
    def show(self, value: Any, lang: str) -> str | None:
        return typed.show_unit(value, lang) if isinstance(value, str) else None

    def parse(self, text: str, lang: str) -> Any:
        return typed.read_unit(text) or None


@dataclass(frozen=True)
class Flag(Line):
    default: bool = False

    widget = "flag"

    def texts(self, entry: Entry, name: str, sheet: Sheet) -> dict[str, str]:
        return {name: "1" if entry.get(self.key, self.default) else ""}

    def put(self, entry: Entry, texts: list[str], lang: str) -> None:
        set_key(entry, self.key, None if bool(texts[0]) == self.default else bool(texts[0]))


@dataclass(frozen=True)
class Select(Line):
    """`choices` gives the label of each value."""

    choices: Mapping[Any, Any] = field(default_factory=dict)

    widget = "select"

    def show(self, value: Any, lang: str) -> str | None:
        return str(value) if isinstance(value, str | bool) else None

    def parse(self, text: str, lang: str) -> Any:
        return next((value for value in self.choices if str(value) == text), text)


class Words(Line):
    """A text, with an input for each language when the form has both."""

    widget = "words"

    def texts(self, entry: Entry, name: str, sheet: Sheet) -> dict[str, str]:
        value = self.value_in(entry)
        if isinstance(value, str):
            language = ("ru" if _CYRILLIC.search(value) else "en") if sheet.is_bilingual else "any"
            value = {language: value}
        languages = ("en", "ru") if sheet.is_bilingual else ("any",)
        if not isinstance(value, dict) or not all(key in languages and isinstance(value[key], str) for key in value):
            return {}
        texts = {f"{name}.{language}": value.get(language, "").replace("\r", "") for language in languages}
        # An input of one line drops line breaks.
        return texts if self.lines > 1 else {name: " ".join(text.split()) for name, text in texts.items()}

    def value_in(self, entry: Entry) -> Any:
        return entry.get(self.key, "")

    def put(self, entry: Entry, texts: list[str], lang: str) -> None:
        filled = list(dict.fromkeys(filter(None, texts)))
        set_key(entry, self.key, {"en": texts[0], "ru": texts[1]} if len(filled) == 2 else next(iter(filled), None))


class OwnWords(Words):
    """The words of an option, whose `en` and `ru` stand beside its other keys."""

    def value_in(self, entry: Entry) -> Any:
        return entry.get(self.key, {language: entry[language] for language in ("en", "ru") if language in entry} or "")

    def put(self, entry: Entry, texts: list[str], lang: str) -> None:
        for language in ("en", "ru"):
            entry.pop(language, None)
        super().put(entry, texts, lang)
        if isinstance(entry.get(self.key), dict):
            entry |= entry.pop(self.key)

    def is_set(self, entry: Entry) -> bool:
        return bool(self.value_in(entry))


class Right(Flag):
    """An imported option may say `credit = 1` in place of `right = true`."""

    def texts(self, entry: Entry, name: str, sheet: Sheet) -> dict[str, str]:
        credit = entry.get("credit")
        return {name: "1" if entry.get(self.key) or credit == 1 else ""}

    def put(self, entry: Entry, texts: list[str], lang: str) -> None:
        entry.pop("credit", None)
        super().put(entry, texts, lang)


def set_key(entry: Entry, key: str, value: Any) -> None:
    if value is None:
        entry.pop(key, None)
    else:
        entry[key] = value
