"""What a student may be holding for each name, and what a formula can give from that."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from problems.formulas.nodes import FAILURES, Compute, Values

Held = tuple[Any, tuple[Any, ...]]  # a value, and what it may be instead


class Span(NamedTuple):
    """A value, and the least and most that honest rounding can make of it. An option is its own bounds."""

    value: Any
    low: Any
    high: Any

    def nearest(self, value: float) -> float:
        return self.low if value < self.low else self.high if value > self.high else value


def point(value: Any) -> Span:
    return Span(value, value, value)


@dataclass(slots=True)
class World:
    """One account of a student's working. `others` holds what each name may be instead of its value."""

    values: dict[str, Any]
    others: dict[str, tuple[Any, ...]] = field(default_factory=dict)

    def hold(self, name: str, value: Any, others: Iterable[Any] = ()) -> None:
        self.values[name] = value
        self.others[name] = tuple([other for other in others if other != value])

    def copy(self) -> "World":
        return World(self.values.copy(), self.others.copy())


def attempt(compute: Compute, values: Values) -> Any:
    """None where a formula cannot take the student's values."""
    try:
        result = compute(values)
    except FAILURES:
        return None
    return None if type(result) is float and not math.isfinite(result) else result


def spread(compute: Compute, inputs: Iterable[str], world: World) -> Span | None:
    """The range of a numeric formula: each input is tried alone, then all together at their worst."""
    values = world.values
    centre = attempt(compute, values)
    found = [] if centre is None else [centre]
    lowering: dict[str, Any] = {}
    raising: dict[str, Any] = {}
    for name in inputs:
        if not (others := world.others.get(name)):
            continue
        held, low, high = values[name], centre, centre
        for values[name] in others:
            if (result := attempt(compute, values)) is None:
                continue
            found.append(result)
            if low is None or result < low:
                low, lowering[name] = result, values[name]
            if high is None or result > high:
                high, raising[name] = result, values[name]
        values[name] = held
    for corner in (lowering, raising):
        if len(corner) > 1 and (result := attempt(compute, values | corner)) is not None:
            found.append(result)
    return Span(found[0], min(found), max(found)) if found else None
