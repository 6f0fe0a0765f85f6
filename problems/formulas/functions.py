"""The functions that a formula may call."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce

from problems.formulas import special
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
    extra_work: int = 0  # as many operations of arithmetic as take the same time


def _plain(*sorts: Sort) -> Sort:
    for sort in sorts:
        require(sort, NUMBER)
    return NUMBER


def _alike(*sorts: Sort) -> Sort:
    return Sort(dimension_of(reduce(common, sorts)))


def _of_alike(*sorts: Sort) -> Sort:
    _alike(*sorts)
    return NUMBER


def _special(compute: Callable[..., float], count: int, work: int = 20_000) -> Function:
    return Function(compute, _plain, fewest=count, most=count, extra_work=work)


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
    "atan2": Function(lambda y, x: math.atan2(y + 0.0, x), _of_alike, fewest=2, most=2),  # −0 would give −180°
    "cot": Function(lambda angle: 1 / math.tan(angle), _plain),
    "sinh": Function(math.sinh, _plain),
    "cosh": Function(math.cosh, _plain),
    "tanh": Function(math.tanh, _plain),
    "abs": Function(abs, _alike),
    "sign": Function(lambda number: float((number > 0) - (number < 0)), _of_alike),
    "mod": Function(lambda number, period: number % period, _alike, fewest=2, most=2),
    "erf": Function(math.erf, _plain),
    "erfc": Function(math.erfc, _plain),
    "erfinv": _special(special.erfinv, 1),
    **{name: _special(partial(special.bessel, name), 2) for name in ("besselj", "bessely", "besseli", "besselk")},
    "normal_cdf": Function(special.normal_cdf, _plain),
    "normal_inv": Function(special.normal_inv, _plain),
    "student_cdf": _special(special.student_cdf, 2),
    "student_inv": _special(special.student_inv, 2, 200_000),
    "chi2_cdf": _special(special.chi2_cdf, 2),
    "chi2_inv": _special(special.chi2_inv, 2, 200_000),
    "min": Function(min, _alike, fewest=2, most=20),
    "max": Function(max, _alike, fewest=2, most=20),
    "ceil": _to_multiple(lambda ratio: math.ceil(ratio - DUST)),
    "floor": _to_multiple(lambda ratio: math.floor(ratio + DUST)),
    "round": _to_multiple(lambda ratio: math.floor(ratio + 0.5 + DUST)),
    "kelvin": Function(float, _temperature),
    "celsius": Function(lambda temperature: temperature - ICE_POINT, _temperature),
}
