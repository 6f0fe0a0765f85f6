"""The functions that a formula may call."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

from problems.formulas.sorts import NUMBER, Sort, common, dimension_of, power, require
from problems.units import TEMPERATURE

ICE_POINT = 273.15
# Unit conversion leaves dust in the last bits: 0.3 m / 0.1 m must round up to 3.
DUST = 1e-9


@dataclass(frozen=True, slots=True)
class Function:
    compute: Callable[..., float]
    sort: Callable[..., Sort]
    fewest: int = 1
    most: int = 1
    is_stepwise: bool = False


def _plain(*sorts: Sort) -> Sort:
    for sort in sorts:
        require(sort, NUMBER)
    return NUMBER


def _alike(*sorts: Sort) -> Sort:
    return Sort(dimension_of(reduce(common, sorts)))


def _temperature(sort: Sort) -> Sort:
    return require(sort, Sort(TEMPERATURE))


def _to_multiple(whole: Callable[[float], int]) -> Function:
    def compute(value: float, multiple: float = 1.0) -> float:
        return whole(value / multiple) * multiple

    def sort(value: Sort, multiple: Sort = NUMBER) -> Sort:
        return _alike(value, multiple)

    return Function(compute, sort, most=2, is_stepwise=True)


FUNCTIONS = {
    "sqrt": Function(math.sqrt, lambda sort: power(sort, 1 / 2)),
    "cbrt": Function(math.cbrt, lambda sort: power(sort, 1 / 3)),
    "exp": Function(math.exp, _plain),
    "ln": Function(math.log, _plain),
    "lg": Function(math.log10, _plain),
    "sin": Function(math.sin, _plain),
    "cos": Function(math.cos, _plain),
    "tan": Function(math.tan, _plain),
    "asin": Function(math.asin, _plain),
    "acos": Function(math.acos, _plain),
    "atan": Function(math.atan, _plain),
    "sinh": Function(math.sinh, _plain),
    "cosh": Function(math.cosh, _plain),
    "tanh": Function(math.tanh, _plain),
    "abs": Function(abs, _alike),
    "min": Function(min, _alike, fewest=2, most=20),
    "max": Function(max, _alike, fewest=2, most=20),
    "ceil": _to_multiple(lambda ratio: math.ceil(ratio - DUST)),
    "floor": _to_multiple(lambda ratio: math.floor(ratio + DUST)),
    "round": _to_multiple(lambda ratio: math.floor(ratio + 0.5 + DUST)),
    "kelvin": Function(float, _temperature),
    "celsius": Function(lambda temperature: temperature - ICE_POINT, _temperature),
}
