"""pint's answers for the usual unit names, kept in a file: starting pint takes longer than most commands' work."""

import json
import math
import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

_FACTOR = r"([A-Za-z_][A-Za-z_0-9]*)(?:\*\*([2-9]))?"
_PRODUCT = rf"{_FACTOR}(?:\*{_FACTOR})*"
_SIMPLE = re.compile(rf"(?P<above>{_PRODUCT}|1(?=/))(?:/(?P<below>{_FACTOR}|\({_PRODUCT}\)))?")


class Definition(NamedTuple):
    full_name: str
    factor: float
    offset: float
    dimension: tuple[float, ...]


@cache
def definitions() -> dict[str, Definition]:
    """By each of a unit's names. `python -m tests.support.unit_cache` writes the file anew."""
    rows = json.loads(files("problems").joinpath("unit_cache.json").read_text("utf-8"))
    return {
        name: Definition(names[0], float(factor), float(offset), tuple(map(float, dimension)))
        for names, factor, offset, dimension in rows
        for name in names
    }


def cached_definition(text: str) -> Definition | None:
    """For a product of the usual names with at most one slash, in which no unit stands twice."""
    known = definitions()
    if text in known or not (simple := _SIMPLE.fullmatch(text)):
        return known.get(text)
    sides = (simple["above"], 1), (simple["below"] or "", -1)
    names = [(name, sign * int(power or 1)) for side, sign in sides for name, power in re.findall(_FACTOR, side)]
    powers = [(known[name], power) for name, power in names if name in known and not known[name].offset]
    full_names = {unit.full_name for unit, _ in powers}
    if len(full_names) < len(names):
        return None
    columns = zip(*([base * power for base in unit.dimension] for unit, power in powers), strict=True)
    above, below = (math.prod(unit.factor ** max(side * power, 0) for unit, power in powers) for side in (1, -1))
    full_name = "*".join(f"{unit.full_name}**{power}" for unit, power in powers)
    return Definition(full_name, above / below, 0.0, tuple(sum(column) for column in columns)) if below else None
