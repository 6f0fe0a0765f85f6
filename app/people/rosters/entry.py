"""A student as a class list gives them."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class RosterEntry:
    """`name` keeps the list's order of parts; the rest is None where the list has none."""

    name: str
    group: str | None = None
    email: str | None = None
    number: str | None = None
