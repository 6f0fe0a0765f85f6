"""Drawing round givens, each by its own rule."""

import hashlib
import math
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache, partial
from typing import Any

import numpy as np

from problems.errors import SolveError
from problems.formulas.formula import Formula
from problems.formulas.functions import DUST
from problems.formulas.nodes import FAILURES, Values
from problems.model import Condition, Given, OneOf, Problem, Range
from problems.numbers import round_to_digits
from problems.units import Kind
from problems.values import read_given, write_value
from problems.values.arrays import Array

Random = np.random.Generator

_TRIES = 40
_MOST_DIGITS = 10
_LARGEST = 1e300
# Past this ratio of its ends a range is drawn evenly in the logarithm, or its small values would never come up.
_WIDE = 20


def seeded(*parts: object) -> Random:
    """The same parts give the same numbers in every process."""
    digest = hashlib.sha256("\0".join(map(str, parts)).encode(errors="replace")).digest()
    return np.random.default_rng(int.from_bytes(digest))


def draw_givens(givens: Iterable[Given], values: dict[str, Any], random: Random) -> dict[str, str]:
    """Put into `values` each given that it lacks, exactly as the returned text of it reads back."""
    texts = {}
    for given in givens:
        if given.name not in values:
            texts[given.name] = _draw_where(given, values, random)
    return texts


def read_texts(givens: Iterable[Given], texts: Mapping[str, str]) -> dict[str, Any]:
    return {given.name: read_given(given, texts[given.name]) for given in givens if given.name in texts}


def check_keep(conditions: Iterable[Condition], values: Values) -> None:
    for condition in conditions:
        if not condition.formula.holds(values):
            raise SolveError(f"“{condition.text}” does not hold", f"не выполняется условие «{condition.text}»")


def check_allowed(problem: Problem, values: Values) -> None:
    """The default of each choice must be one that a student may make."""
    for name, given in problem.givens.items():
        if given.allowed and not given.allowed.holds(values):
            raise SolveError(f"the drawn “{name}” is not “allowed”", f"значение «{name}» не отвечает условию «allowed»")


def check_accepted(problem: Problem, values: Values) -> None:
    """A formula that fails its own equation would mark every right answer wrong."""
    for name, step in problem.steps.items():
        if step.accept is None or step.value_kind.name != "formula" or values[name] is None:
            continue
        if not step.accept.holds(values):
            raise SolveError(f"“{name}” does not meet its “accept”", f"«{name}» не отвечает своему условию «accept»")


def check_where(givens: Iterable[Given], values: Values) -> None:
    for given in givens:
        if given.where and not given.where.holds(values):
            raise _nothing_meets(given)


def _nothing_meets(given: Given) -> SolveError:
    return SolveError(
        f"no value of “{given.name}” meets its “where”", f"ни одно значение «{given.name}» не отвечает условию «where»"
    )


def _draw_where(given: Given, values: dict[str, Any], random: Random) -> str:
    for value in _proposals(given, values, random):
        text, values[given.name] = _as_stored(given, value)
        if given.where is None or given.where.holds(values):
            return text
    raise _nothing_meets(given)


@lru_cache(maxsize=20_000)
def _as_stored(given: Given, value: Any) -> tuple[str, Any]:
    text = write_value(given, value)
    return text, read_given(given, text)


def _proposals(given: Given, values: Values, random: Random) -> Iterable[Any]:
    match given.draw:
        case OneOf(values=[only]):
            return [only]
        case OneOf(values=listed):
            return (listed[index] for index in random.permutation(len(listed)))
        case Range(low=low_formula, high=high_formula, step=step):
            low, high = (given.unit.from_si(_compute(given, end, values)) for end in (low_formula, high_formula))
            size = given.value_kind.shape.size
            number = partial(_in_range, given, low, high, step)
            if size:
                shares = (Array.of(random.random(size).tolist()) for _ in range(_TRIES))
                return (each.map(number).map(given.unit.to_si) for each in shares)
            return (given.unit.to_si(number(random.random())) for _ in range(_TRIES))
        case Formula() as formula if given.options:
            return [_compute(given, formula, values)]
        case Formula() as formula:
            return [given.value_kind.rounded(_compute(given, formula, values), given.unit, given.digits)]
    raise SolveError(f"the project gives no value of “{given.name}”", f"проект не даёт значения «{given.name}»")


def _compute(given: Given, formula: Formula, values: Values) -> Any:
    try:
        value = formula.compute(values)
        if given.value_kind.is_compound and formula is given.draw:
            return given.value_kind.settled(value, given.unit)
        if given.options or math.isfinite(value):
            return value
    except FAILURES:
        pass
    raise SolveError(f"the given “{given.name}” cannot be computed", f"не вычисляется величина «{given.name}»")


def _in_range(given: Given, low: float, high: float, step: float | None, share: float) -> float:
    """A round number in the declared unit, about `share` of the way from `low` to `high`."""
    dust = DUST * max(abs(low), abs(high))
    if low > high + dust:
        raise SolveError(f"the range of “{given.name}” is empty", f"диапазон величины «{given.name}» пуст")
    if step and math.isfinite((abs(low) + abs(high)) / step):
        first, last = math.ceil((low - dust) / step), math.floor((high + dust) / step)
        if first <= last:
            return (first + int(share * (last - first + 1))) * step
    if given.unit.kind is Kind.COUNT:
        raise SolveError(f"the range of “{given.name}” has no whole number", f"в диапазоне «{given.name}» нет целых")
    is_wide = 0 < _WIDE * low < high and given.unit.kind is not Kind.TEMPERATURE
    number = low * (high / low) ** share if is_wide else low + share * (high - low)
    if not abs(number) < _LARGEST:
        raise SolveError(f"the range of “{given.name}” is too wide", f"диапазон величины «{given.name}» слишком широк")
    return next((rounded for rounded in _roundings(number, given.digits) if low - dust <= rounded <= high + dust), low)


def _roundings(number: float, fewest: int) -> Iterator[float]:
    """The nearest round number, then the one on its other side; more digits serve a range too narrow for either."""
    for digits in range(fewest, _MOST_DIGITS + 1):
        nearest = round_to_digits(number, digits)
        yield nearest
        last_place = 10.0 ** (int(f"{number:e}".partition("e")[2]) - digits + 1)
        yield round_to_digits(nearest + math.copysign(last_place, number - nearest), digits)
