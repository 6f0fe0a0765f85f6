"""What a teacher may change about marking."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Policy:
    """The first three are credits from 0 to 1. `tolerance` is a share; it never narrows one that a step states."""

    follow_through: float = 1.0
    missing_unit: float = 0.5
    early_rounding: float = 0.5
    tolerance: float | None = None
    unit_shown: bool = False


DEFAULT_POLICY = Policy()
