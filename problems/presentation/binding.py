"""A piece of LaTeX, with how tightly it holds together."""

from enum import IntEnum


class Binding(IntEnum):
    """How tightly a piece of LaTeX holds together, and so whether it needs brackets."""

    LOGIC = 0
    NEGATIVE = 1
    SUM = 2
    PRODUCT = 3
    FRACTION = 4
    ATOM = 5


Piece = tuple[str, Binding]
