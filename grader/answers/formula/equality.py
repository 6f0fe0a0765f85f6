"""Whether two formulas have the same values.

Floats at many points find where they may part: another sign, another branch. High precision then decides at those
points, and looks at a few more for a difference too small for a float.
"""

import math
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from grader.answers.formula.precise import Calculator, Point
from grader.answers.formula.sampling import Sample, rough_value
from problems.formulas.nodes import FAILURES, Node

_BITS, _MOST_BITS = 192, 1216
# The last only confirms what the one before it finds.
_PRECISIONS = (_BITS, 448, _MOST_BITS, _MOST_BITS + 128)
# So many last bits may be noise; with a function that is known only as a float, all but the first few.
_NOISY_BITS, _ROUGH_BITS = 40, 30
_FLOAT_NOISE = 1e-9
_PRECISE_POINTS = 2
# In multiplications. Counted, not timed, so that a verdict never depends on the machine.
_MOST_WORK = 5000
_STEP = 2.0**-20

# The two values that must agree at a point.
Sides = Callable[[Calculator, Point], tuple[Any, Any]]


class _NoValueError(Exception):
    """The answer has no value, or no real one, where the key has."""


def same_values(answer: Node, key: Node, samples: Sequence[Sample]) -> bool:
    compute = answer.compile()
    doubtful = [point for point, value in samples if not _close(rough_value(compute, point), value)]
    return _agree(lambda calculator, point: _both(answer, key, calculator, point), doubtful, samples)


def same_up_to_constant(answer: Node, key: Node, samples: Sequence[Sample], variables: Collection[str]) -> bool:
    """Both rise alike over a short step. So the constant may change across a break, as for −arctan(1/x)."""

    def moved(point: Point) -> Point:
        return {**point, **{name: point[name] * (1 + _STEP * (1 + n / 7)) for n, name in enumerate(variables)}}

    def rises(calculator: Calculator, point: Point) -> tuple[Any, Any]:
        before, after = (_both(answer, key, calculator, each) for each in (point, moved(point)))
        return calculator.difference(after[0], before[0]), calculator.difference(after[1], before[1])

    ours, theirs = answer.compile(), key.compile()

    def rise_alike(point: Point, value: float) -> bool:
        there = moved(point)
        rise = rough_value(ours, there) - rough_value(ours, point)
        return math.isclose(rise, rough_value(theirs, there) - value, rel_tol=1e-5)

    return _agree(rises, [point for point, value in samples if not rise_alike(point, value)], samples)


def same_up_to_factor(answer: Node, key: Node, samples: Sequence[Sample], variables: Collection[str]) -> bool:
    """The factor is not zero, and may depend on any symbol but the variables."""
    ours, theirs = answer.compile(), key.compile()
    if not (origin := next((point for point, value in samples if value), None)):
        return same_values(answer, key, samples)

    def moved(point: Point) -> Point:
        return {**point, **{name: origin[name] for name in variables}}

    def products(calculator: Calculator, point: Point) -> tuple[Any, Any]:
        here, there = (_both(answer, key, calculator, each) for each in (point, moved(point)))
        if there[1] and (not there[0] or calculator.mp.mag(there[0]) < calculator.largest - calculator.bits + 8):
            raise _NoValueError if point is origin else OverflowError
        return here[0] * there[1], there[0] * here[1]

    def in_proportion(point: Point, value: float) -> bool:
        there = moved(point)
        return _close(rough_value(ours, point) * rough_value(theirs, there), rough_value(ours, there) * value)

    doubtful = [point for point, value in samples if not in_proportion(point, value)]
    return _agree(products, [origin, *doubtful], samples)


def _close(a: float, b: float) -> bool:
    return math.isclose(a, b, rel_tol=_FLOAT_NOISE)


def _both(answer: Node, key: Node, calculator: Calculator, point: Point) -> tuple[Any, Any]:
    wanted = calculator.value(key, point)
    try:
        got = calculator.value(answer, point)
    except OverflowError:
        raise
    except FAILURES:
        raise _NoValueError from None
    if calculator.is_real(wanted) and not calculator.is_real(got) and calculator.mp.mag(got.imag) > -_BITS // 2:
        raise _NoValueError
    return got, wanted


def _agree(sides: Sides, doubtful: Iterable[Point], samples: Sequence[Sample]) -> bool:
    """True if they agree at some point, and differ at none."""
    doubtful = list(doubtful)
    points = [*doubtful[:1], *(point for point, _ in samples[:_PRECISE_POINTS]), *doubtful[1:]]
    needed = len(points)
    work, is_confirmed = 0.0, False
    for index, point in enumerate([*points, *(point for point, _ in samples[_PRECISE_POINTS:])]):
        if work > _MOST_WORK or (is_confirmed and index >= needed):
            break
        agrees, cost = _agree_at(sides, point, _MOST_WORK - work)
        if agrees is False:
            return False
        work, is_confirmed = work + cost, is_confirmed or bool(agrees)
    return is_confirmed


def _agree_at(sides: Sides, point: Point, allowed: float) -> tuple[bool | None, float]:
    """None if the point decides nothing; and the work done.

    A true difference stays the same in a higher precision, while one that comes of rounding shrinks. Where a sum
    may have swallowed a term whole, as cosh x − sinh x does for a large x, only a higher precision can tell.
    """
    work, earlier = 0.0, None
    for bits in _PRECISIONS:
        calculator = Calculator(bits)
        try:
            values = sides(calculator, point)
        except _NoValueError:
            values = None
        except FAILURES:
            return None, work + calculator.work * bits / _BITS
        work += calculator.work * bits / _BITS
        may_hide_term = calculator.spread > bits - 2 * _NOISY_BITS
        if values is None:
            if bits > _BITS and not may_hide_term:
                return False, work
            continue
        gap, size = abs(values[0] - values[1]), max(map(abs, values))
        if calculator.is_rough:
            return bool(gap <= size * 2.0**-_ROUGH_BITS), work
        is_noise = gap <= calculator.mp.ldexp(size, _NOISY_BITS - bits) or (earlier and gap < earlier * 2.0**-100)
        if is_noise and (not may_hide_term or bits >= _MOST_BITS or work * 4 > allowed):
            return True, work
        if not is_noise and not may_hide_term and earlier and abs(gap - earlier) < gap / 1000:
            return False, work
        if calculator.spread > _MOST_BITS and not is_noise:
            break
        earlier = gap
    return None, work
