"""What a student may be holding for each name, and what a formula can give from that."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from grader.answers.spans import Span, point
from problems.formulas.nodes import FAILURES, Compute, Values
from problems.values.kind import ValueKind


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


def spread_by_parts(
    kind: ValueKind, compute: Compute, inputs: Iterable[str], world: World, usual: Iterable[Compute] = ()
) -> Span | None:
    """As `spread`, where compound values come in or go out. The moves of all the parts of the inputs add up."""
    values = world.values
    if (centre := attempt(compute, values)) is None or not (parts := kind.parts(centre)):
        return None if centre is None else point(centre)
    moved = [attempt(compute, values | {name: other}) for name in inputs for other in world.others.get(name, ())]
    moved += [attempt(each, values) for each in usual]
    rows = [row for result in moved if result is not None and len(row := kind.parts(result)) == len(parts)]
    low = tuple(part + sum(min(row[place] - part, 0.0) for row in rows) for place, part in enumerate(parts))
    high = tuple(part + sum(max(row[place] - part, 0.0) for row in rows) for place, part in enumerate(parts))
    return Span(centre, low, high) if kind.is_compound else Span(centre, low[0], high[0])
