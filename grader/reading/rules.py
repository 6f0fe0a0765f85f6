"""Rules of reading that came later, and so do not hold for older files."""

from typing import NamedTuple


class Rules(NamedTuple):
    tells_powers_apart: bool = False  # kW, kVA and kvar
    zero_needs_no_unit: bool = False


FIRST_RULES = Rules()
# A lone answer has no problem around it to say what its 0 measures.
RULES_OF_CHECK = Rules(tells_powers_apart=True)
_SECOND_RULES = Rules(tells_powers_apart=True, zero_needs_no_unit=True)


def rules_of_format(version: int) -> Rules:
    """For the steps of a problem file."""
    return _SECOND_RULES if version >= 2 else FIRST_RULES
