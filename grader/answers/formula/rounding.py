"""A key may hold computed numbers, as in 2.718281828·e^(−0.8660254038t). Those, and only those, have an allowance."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count
from statistics import median

from grader.answers.formula.precise import Point
from grader.answers.formula.sampling import Sample, rough_value
from problems.formulas.nodes import Constant, Node, Number
from problems.numbers import round_to_digits
from problems.precision import SAFE_DIGITS, WORST_ROUNDING

# A stored number has twelve digits, so an exact form such as √3/2 is this near to it.
STORED = 1e-10
_EXACT_DIGITS = 6
_MOST_NUMBERS = 24
_FLOAT_NOISE = 1e-11
_MOST_SPARE = 0.05
_EVERYDAY_SIZES = (0.03, 30)


def nudged_keys(key: Node, relative: float) -> list[Node]:
    """The key with each of its computed numbers in turn made larger by this share."""
    return _nudged(key, relative, _EXACT_DIGITS)


def rounded_answers(answer: Node, relative: float) -> list[Node]:
    """Where the key's numbers may be rounded, so may an exact one such as 1/3: to three digits or more."""
    return _nudged(answer, min(relative, WORST_ROUNDING), SAFE_DIGITS - 1) if relative > STORED else []


def _nudged(tree: Node, relative: float, exact_digits: int) -> list[Node]:
    def is_inexact(node: Node) -> bool:
        if not isinstance(node, Number) or isinstance(node, Constant) or node.number.is_integer():
            return False
        return round_to_digits(node.number, exact_digits) != node.number

    def nudged(node: Node, place: int, places: Iterator[int]) -> Node:
        if isinstance(node, Number) and is_inexact(node) and next(places) == place:
            return replace(node, number=node.number * (1 + relative))
        return node.map_children(lambda child: nudged(child, place, places))

    inexact = min(sum(map(is_inexact, tree.walk())), _MOST_NUMBERS)
    return [nudged(tree, place, count()) for place in range(inexact)]


def same_when_rounded(
    answer: Node,
    key: Node,
    nudged: Sequence[Node],
    rounded: Sequence[Node],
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

    def spare(tree: list[float], others: Sequence[Node]) -> list[float]:
        return [sum(abs(other - at) for other in moved) for at, *moved in zip(tree, *map(values, others), strict=True)]

    got, wanted = values(answer), values(key)
    rows = zip(got, wanted, spare(got, rounded), spare(wanted, nudged), strict=True)
    known = [row for row in rows if not math.isnan(row[1])]
    # An answer must not buy itself a wide allowance with large numbers that cancel.
    is_modest = bool(known) and median(own - abs(right) * _MOST_SPARE for _, right, own, _ in known) <= 0
    return bool(known) and all(
        abs(typed - right) <= max(own if is_modest else 0.0, keys) + abs(right) * _FLOAT_NOISE
        for typed, right, own, keys in known
    )
