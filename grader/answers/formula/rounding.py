"""A key may hold computed numbers, as in 2.718281828·e^(−0.8660254038t). Those, and only those, have an allowance."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count

from grader.answers.formula.precise import Point
from grader.answers.formula.sampling import Sample, rough_value
from problems.formulas.nodes import Node, Number
from problems.numbers import round_to_digits

# A stored number has twelve digits, so an exact form such as √3/2 is this near to it.
STORED = 1e-10
_EXACT_DIGITS = 6
_MOST_NUMBERS = 24
_FLOAT_NOISE = 1e-11
_EVERYDAY_SIZES = (0.03, 30)


def nudged_keys(key: Node, relative: float) -> list[Node]:
    """The key with each of its computed numbers in turn made larger by this share."""

    def is_computed(node: Node) -> bool:
        if type(node) is not Number or node.number.is_integer():
            return False
        return round_to_digits(node.number, _EXACT_DIGITS) != node.number

    def nudged(node: Node, place: int, places: Iterator[int]) -> Node:
        if isinstance(node, Number) and is_computed(node) and next(places) == place:
            return replace(node, number=node.number * (1 + relative))
        return node.map_children(lambda child: nudged(child, place, places))

    computed = min(sum(map(is_computed, key.walk())), _MOST_NUMBERS)
    return [nudged(key, place, count()) for place in range(computed)]


def same_when_rounded(
    answer: Node,
    key: Node,
    nudged: Sequence[Node],
    samples: Sequence[Sample],
    variables: Collection[str],
    against_origin: Callable[[float, float], float] | None,
) -> bool:
    """`against_origin` takes out a constant or a factor: it gets a value, and the value at the first point."""
    low, high = _EVERYDAY_SIZES
    real = [point for point, value in samples if not math.isnan(value)]
    points = [point for point in real if all(low < abs(size) < high for size in point.values())] or real

    def values(node: Node) -> list[float]:
        compute = node.compile()

        def at(point: Point) -> float:
            value = rough_value(compute, point)
            if against_origin is None:
                return value
            origin = rough_value(compute, {**point, **{name: points[0][name] for name in variables}})
            return against_origin(value, origin)

        return list(map(at, points))

    rows = [row for row in zip(*map(values, (answer, key, *nudged)), strict=True) if not math.isnan(row[1])]
    return bool(rows) and all(
        abs(got - wanted) <= sum(abs(other - wanted) for other in others) + abs(wanted) * _FLOAT_NOISE
        for got, wanted, *others in rows
    )
