"""Numerical roots: of one equation between two bounds, and of a system from a first guess."""

from collections.abc import Callable, Sequence
from typing import Any

from problems import limits
from problems.errors import SolveError

_PRECISION = 1e-13
NEWTON_PASSES, HALVINGS = 60, 20
_SETTLED, _NUDGE = 1e-11, 1e-7


def find_root(residual: Callable[[float], float], a: float, b: float) -> float:
    """Ridders' method: as sure as bisection, and much faster on smooth curves."""
    at_a, at_b = residual(a), residual(b)
    if at_a * at_b > 0:
        raise SolveError("the equation has no root in the expected range", "у уравнения нет корня в ожидаемых пределах")
    previous = a
    for _ in range(limits.LOOP_PASSES // 2):
        if at_a == 0 or at_b == 0:
            return a if at_a == 0 else b
        middle = (a + b) / 2
        at_middle = residual(middle)
        x = middle + (middle - a) * (1 if at_a > at_b else -1) * at_middle / (at_middle**2 - at_a * at_b) ** 0.5
        if abs(x - previous) <= _PRECISION * abs(x):
            break
        previous, at_x = x, residual(x)
        if at_middle * at_x < 0:
            a, at_a, b, at_b = middle, at_middle, x, at_x
        elif at_a * at_x < 0:
            b, at_b = x, at_x
        else:
            a, at_a = x, at_x
    return x


def find_roots(residuals: Callable[[list[float]], list[float]], start: Sequence[float], usual: Sequence[float]) -> Any:
    """Newton's method, with shorter steps where a full one leads away. `usual` is the size of an unknown that is zero.

    Progress is measured by the next correction, so equations of different dimensions need no weights.
    """
    import numpy as np

    x = np.array(start, float)
    floor = 1e-3 * np.where(x != 0, abs(x), usual)

    def at(point: Any) -> Any:
        return np.array(residuals(point.tolist()), float)

    def shortened(step: Any, inverse: Any, scale: Any) -> Any:
        for halvings in range(HALVINGS):
            trial = x - step / 2**halvings
            try:
                if np.linalg.norm(inverse @ at(trial) / scale) < np.linalg.norm(step / scale):
                    return trial
            except (ArithmeticError, ValueError):  # the step left the formulas' domain
                continue
        return None

    with np.errstate(all="ignore"):
        for _ in range(NEWTON_PASSES):
            here, scale = at(x), np.maximum(abs(x), floor)
            slopes = np.array([(at(x + nudge) - here) / nudge.sum() for nudge in np.diag(_NUDGE * scale)]).T
            try:
                inverse = np.linalg.inv(slopes)
            except np.linalg.LinAlgError:
                break
            step = inverse @ here
            if (abs(step) <= _SETTLED * scale).all():
                return np.where(abs(x - step) <= _SETTLED * floor, 0.0, x - step).tolist()
            if (x := shortened(step, inverse, scale)) is None:
                break
    raise SolveError(
        "the equations have no solution near “start”", "у системы нет решения вблизи начального приближения «start»"
    )
