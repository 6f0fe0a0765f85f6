"""Bessel functions and the distributions of statistics, by mpmath, which is imported on first use."""

import math
import threading
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from problems.formulas.root_finding import find_root

# Past these, mpmath's series can take seconds.
_MOST_ORDER, _MOST_ARGUMENT, _MOST_FREEDOM = 50, 1e4, 1e4
_DOUBLINGS = 200
_own = threading.local()


def _mpmath(function: str, *arguments: float, **options: bool) -> float:
    import mpmath

    if not hasattr(_own, "context"):  # mpmath changes a context's precision as it works, so threads cannot share one
        _own.context = mpmath.MPContext()
    try:
        return float(getattr(_own.context, function)(*arguments, **options))
    except mpmath.libmp.NoConvergence:
        raise ValueError(function) from None


def _within(*conditions: bool) -> None:
    if not all(conditions):
        raise ValueError("outside the function's domain")


@lru_cache(maxsize=4096)
def bessel(function: str, order: float, x: float) -> float:
    _within(abs(order) <= _MOST_ORDER, abs(x) <= _MOST_ARGUMENT)
    return _mpmath(function, order, x)


def erfinv(y: float) -> float:
    _within(-1 < y < 1)
    return _mpmath("erfinv", y)


def normal_cdf(z: float) -> float:
    return math.erfc(-z / math.sqrt(2)) / 2


def normal_inv(share: float) -> float:
    from statistics import NormalDist

    return NormalDist().inv_cdf(share)


def student_cdf(t: float, freedom: float) -> float:
    _within(1 <= freedom <= _MOST_FREEDOM, math.isfinite(t))
    tail = _mpmath("betainc", freedom / 2, 0.5, 0, freedom / (freedom + t * t), regularized=True) / 2
    return 1 - tail if t > 0 else tail


def chi2_cdf(x: float, freedom: float) -> float:
    _within(1 <= freedom <= _MOST_FREEDOM, 0 <= x < math.inf)
    return _mpmath("gammainc", freedom / 2, 0, x / 2, regularized=True)


@lru_cache(maxsize=4096)
def student_inv(share: float, freedom: float) -> float:
    return math.copysign(_quantile(student_cdf, max(share, 1 - share), freedom), share - 0.5)


@lru_cache(maxsize=4096)
def chi2_inv(share: float, freedom: float) -> float:
    return _quantile(chi2_cdf, share, freedom)


def _quantile(cdf: Callable[[float, float], Any], share: float, freedom: float) -> float:
    """The point, from zero up, that has this share of the distribution below it."""
    _within(0 < share < 1)
    low, high = 0.0, 1.0
    for _ in range(_DOUBLINGS):
        if cdf(high, freedom) >= share:
            break
        low, high = high, 2 * high
    return find_root(lambda x: cdf(x, freedom) - share, low, high)
