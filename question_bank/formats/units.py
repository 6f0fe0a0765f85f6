"""The units of a Moodle question, as ours."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cache

from problems.errors import InputError
from problems.spellings import table, unit_label
from problems.text import LANGUAGES
from problems.units import Unit, parse_unit
from question_bank.formats.drafts import Data

_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹·⋅", "-0123456789**")


def unit_keys(sizes: Mapping[str, float]) -> Data:
    """`sizes` gives each unit in terms of the first. Where the file and physics disagree, the file's sizes hold."""
    units = {name: known_unit(name) for name in sizes}
    base = next(iter(units.values()), None)
    if base is None or not all(_agrees(unit, base, sizes[name]) for name, unit in units.items() if unit):
        return {"other_units": dict(sizes)} if sizes else {}
    others = {name: sizes[name] for name, unit in units.items() if unit is None}
    return {"unit": base.text} | ({"other_units": others} if others else {})


def known_unit(name: str) -> Unit | None:
    """The unit that we would print as `name`; a looser guess could take “C” or “м.” for something else."""
    spelt = re.sub(r"[^\W\d]+|°\w?|%", lambda word: _names().get(word[0], word[0]), _plain(name))
    with suppress(InputError):
        unit = parse_unit(re.sub(r"(?<=[a-zA-Z)])(?=-?\d)", "**", _names().get(name, spelt)))
        if any(_plain(unit_label(unit, lang)) == _plain(name) for lang in LANGUAGES):
            return unit
    return None


def _plain(name: str) -> str:
    return name.translate(_DIGITS).replace("^", "").replace("**", "")


def _agrees(unit: Unit, base: Unit, size: float) -> bool:
    return unit.dimension == base.dimension and math.isclose(unit.factor / base.factor, size, rel_tol=1e-3)


@cache
def _names() -> dict[str, str]:
    return {spelling.label[lang]: spelling.name for spelling in reversed(table()) for lang in LANGUAGES}
