"""The seeded points at which formulas are compared. The same formulas always get the same verdict."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice, product
from random import Random

from grader.answers.formula.precise import Calculator, Point
from grader.answers.formula.symbols import Symbols
from problems.formulas.nodes import FAILURES, Compute, Name, Node, Number

POINTS = 48
_MOST_TRIES = 1500
_FEWEST_REAL_POINTS = 4
# Powers of ten between which sizes are drawn, in turn. Everyday sizes come first and most often.
_DECADES = ((-0.5, 0.5), (-0.5, 0.5), (-1, 1), (-1, 0), (0, 1.3), (-2, 2), (-4, -1), (1, 4), (-1, 1), (-9, 9))
_GUESSES = (0.7, -0.7, 700.0, -700.0)
_SIDES_OF_ZERO = (1.00002, 0.99998)
_SMALLEST = 1e-9
_SECANT_STEPS = 40
# The sizes of the formulas whose zeros are sought, summed over the searches. Counted, not timed.
_MOST_ZERO_WORK = 400

# A point, with the key's value there as a float; NaN if only high precision can give it.
Sample = tuple[Point, float]


def rough_value(compute: Compute, point: Point) -> float:
    try:
        value = compute(point)
        return value if math.isfinite(value) else math.nan
    except FAILURES:
        return math.nan


def candidates(symbols: Symbols) -> Iterator[Point]:
    """The first point is all positive and the second all negative, where that is allowed."""
    signs = tuple((name, symbol.is_positive) for name, symbol in sorted(symbols.by_name.items()))
    for index in range(_MOST_TRIES):
        yield _candidate(signs, index)


@lru_cache(maxsize=8192)
def _candidate(signs: tuple[tuple[str, bool], ...], index: int) -> Point:
    random, (low, high) = Random(index), _DECADES[index % len(_DECADES)]
    point = {}
    for name, is_positive in signs:
        is_negative = not is_positive and (index == 1 or (index > 1 and random.random() < 0.5))
        point[name] = 10 ** random.uniform(low, high) * (-1 if is_negative else 1)
    return point


def points_for(key: Node, symbols: Symbols) -> list[Sample]:
    """Where the key has a real value. For a key that is complex or seldom real, other points as well."""
    compute, wanted = key.compile(), POINTS if symbols.by_name else 1
    tries = POINTS if symbols.is_complex else _MOST_TRIES
    tried = ((point, rough_value(compute, point)) for point in islice(candidates(symbols), tries))
    samples = list(islice(((point, value) for point, value in tried if not math.isnan(value)), wanted))
    if symbols.is_complex or len(samples) < min(wanted, _FEWEST_REAL_POINTS):
        samples += [(point, math.nan) for point in islice(candidates(symbols), min(wanted, len(_DECADES)))]
    return samples


def points_near_numbers(nodes: Sequence[Node], key: Node, symbols: Symbols, start: Point) -> list[Sample]:
    """A formula such as |x − 1000| turns at one of its own numbers, so each symbol is tried on both sides of them."""
    parts = [part for node in nodes for part in node.walk()]
    sizes = sorted({abs(part.si) for part in parts if isinstance(part, Number) and part.si}, reverse=True)
    names = sorted({part.name for part in parts if isinstance(part, Name)} & symbols.by_name.keys())
    points = (
        {**start, name: size * side * sign}
        for size in sizes
        for name in names
        for side in (1.0007, 0.9993)
        for sign in ((1,) if symbols.by_name[name].is_positive else (1, -1))
    )
    compute = key.compile()
    tried = ((point, rough_value(compute, point)) for point in islice(points, POINTS))
    return [(point, value) for point, value in tried if not math.isnan(value)]


def points_near_zeros(turning: Sequence[Node], key: Node, symbols: Symbols, start: Point) -> list[Sample]:
    """|x² − 101x + 2550| turns at none of its own numbers, but where the `turning` part inside it is zero."""
    points, work = {}, 0
    for part in dict.fromkeys(turning):
        compute, size = part.compile(), sum(1 for _ in part.walk())
        for name, guess in product(sorted(part.inputs() & symbols.by_name.keys()), _GUESSES):
            is_positive = symbols.by_name[name].is_positive
            if (is_positive and guess < 0) or (work := work + size) > _MOST_ZERO_WORK:
                continue
            zero = _zero(compute, start, name, guess)
            if _SMALLEST < abs(zero) < 1 / _SMALLEST and (zero > 0 or not is_positive):
                points[name, f"{zero:.5e}"] = [{**start, name: zero * side} for side in _SIDES_OF_ZERO]
    compute = key.compile()
    tried = ((point, rough_value(compute, point)) for point in islice(chain(*points.values()), POINTS))
    return [(point, value) for point, value in tried if not math.isnan(value)]


def _zero(compute: Compute, point: Point, name: str, guess: float) -> float:
    """By the secant method, with the other symbols as in `point`. NaN if none is found."""
    a, b = guess, guess * 1.01
    at_a = rough_value(compute, {**point, name: a})
    for _ in range(_SECANT_STEPS):
        at_b = rough_value(compute, {**point, name: b})
        if math.isnan(at_b) or at_a == at_b:
            break
        a, at_a, b = b, at_b, b - at_b * (b - a) / (at_b - at_a)
        if math.isclose(a, b, rel_tol=1e-8):
            return b
    return math.nan


def depends_on(node: Node, symbols: Symbols) -> list[str]:
    """The symbols whose change changes the value."""
    first, *others = islice(candidates(symbols), 4)

    def changes_with(name: str) -> bool:
        for other in others:
            try:
                calculator = Calculator(192)
                a, b = (calculator.value(node, point) for point in (first, {**first, name: other[name]}))
            except FAILURES:
                continue
            noise = max(calculator.mp.mag(a), calculator.largest) - (30 if calculator.is_rough else 150)
            if a != b and calculator.mp.mag(a - b) > noise:
                return True
        return False

    return [name for name in sorted(node.inputs()) if changes_with(name)]
