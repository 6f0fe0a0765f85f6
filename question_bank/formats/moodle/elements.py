"""The elements that Moodle's kinds of question share."""

import re
from xml.etree.ElementTree import Element

from question_bank.formats.bodies import number
from question_bank.formats.drafts import Data, Draft, from_base64
from question_bank.formats.units import unit_keys
from question_bank.formats.xml_tree import inner_markup, value_of

_NO_UNIT_FIELD = "3"


def markup_of(element: Element | None) -> str:
    if element is None:
        return ""
    text = element.find("text")
    return (element.text or "") if text is None else inner_markup(text)


def dialect_of(element: Element | None) -> str:
    return "auto" if element is None else element.get("format", "auto")


def files_of(element: Element | None) -> dict[str, bytes]:
    found = [] if element is None else element.iter("file")
    return {(file.get("path", "/") + file.get("name", "")).lstrip("/"): from_base64(value_of(file)) for file in found}


def rich_of(draft: Draft, element: Element | None) -> str:
    return draft.rich(markup_of(element), dialect_of(element), files_of(element))


def credit_of(answer: Element) -> float:
    """A percentage in an attribute; Moodle 1.x wrote a share in an element."""
    return number(answer.get("fraction", ""), 0) / 100 or number(value_of(answer, "fraction"), 0)


def flag_of(question: Element, tag: str, default: bool) -> bool:
    value = value_of(question, tag).lower()
    return value in ("1", "true") if value else default


def units_of(question: Element) -> Data:
    """Moodle multiplies the key by a unit's multiplier, so the unit's size is its inverse."""
    rows = [(value_of(unit, "unit_name"), number(value_of(unit, "multiplier"), 1)) for unit in question.iter("unit")]
    sizes = {name: 1 / multiplier for name, multiplier in rows if name and multiplier > 0}
    is_asked = number(value_of(question, "unitgradingtype"), 0) and value_of(question, "showunits") != _NO_UNIT_FIELD
    keys = unit_keys(sizes) if next(iter(sizes.values()), 1) == 1 else {"other_units": sizes}
    return keys | ({"ask_unit": True} if sizes and is_asked else {})


def category_path(text: str) -> tuple[str, ...]:
    """`$course$/top/Pumps/In//out`: a doubled slash is part of a name."""
    names = [name.replace("//", "/").strip() for name in re.findall(r"(?:[^/]|//)+", text)]
    names = [name for name in names if name and not re.fullmatch(r"\$\w+\$", name)]
    return tuple(names[1:] if names[:1] == ["top"] else names)
