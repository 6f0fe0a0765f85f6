"""Which units engineers multiply with no sign between them. Any other pair needs the step's dimension to confirm it."""

from functools import cache

from problems.spellings import Role, Spelling
from problems.units import LENGTH, PRESSURE, Dimension, parse_unit

# Each unit stands for its dimension: `N` may be followed by a length or a time, as in `kNm`, `lbf in` and `Ns`.
_FOLLOWERS = {
    "m": "s K N kg Pa",
    "m**2": "s K Pa",
    "m**3": "s K Pa",
    "kg": "m s K",
    "s": "m K Pa",
    "K": "m s mol",
    "mol": "K s",
    "N": "m s",
    "Pa": "s m",
    "J": "s",
    "W": "s",
    "A": "s m",
    "V": "A s m",
    "ohm": "m",
    "C": "m",
    "T": "m",
    "lx": "s",
    "lm": "s",
}


def go_together(first: Spelling, second: Spelling) -> bool:
    dimension = parse_unit(first.unit).dimension
    if second.role is Role.COLUMN:
        return dimension == LENGTH
    if second.role in (Role.GAUGE, Role.ABSOLUTE, Role.VACUUM) and second.unit == "1":
        return dimension == PRESSURE or first.role is Role.COLUMN
    return (dimension, parse_unit(second.unit).dimension) in _pairs()


@cache
def _pairs() -> frozenset[tuple[Dimension, Dimension]]:
    return frozenset(
        (parse_unit(first).dimension, parse_unit(second).dimension)
        for first, followers in _FOLLOWERS.items()
        for second in followers.split()
    )
