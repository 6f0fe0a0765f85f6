"""Writes problems/unit_cache.json from pint: `python -m tests.support.unit_cache`."""

import json
from pathlib import Path

import problems
from problems.spellings import declared_factors, table
from problems.units import ask_pint, registry

FILE = Path(problems.__file__).with_name("unit_cache.json")
OTHER_NAMES = (
    "degC degF degR delta_degC delta_degF kilocal_it kcal_it Gcal_it kelvin ohm kohm Mohm deg tonne hr sec l "
    "uF um uA us uH mmH2O cmH2O Btu Btu_it lb lbf hp"
)


def rows():
    names = {name for spelling in table() for name, _ in declared_factors(spelling.unit)}
    names |= {name for spelling in table() for name in (spelling.name, spelling.label.en)} | set(OTHER_NAMES.split())
    found = {}
    for name in sorted(names):
        if name.isascii() and name.isidentifier() and name in registry() and (unit := ask_pint(name)):
            found.setdefault(unit, {unit.full_name: None})[name] = None
    return [[list(names), unit.factor, unit.offset, unit.dimension] for unit, names in sorted(found.items())]


if __name__ == "__main__":
    lines = (json.dumps(row).replace(".0,", ",").replace(".0]", "]") for row in rows())
    FILE.write_text("[\n" + ",\n".join(lines) + "\n]\n", "utf-8")
