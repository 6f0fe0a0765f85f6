"""How alike variants are, and picking those that differ."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from generators.candidates import Candidate
from problems.formulas.functions import DUST
from problems.model import Problem, Step
from problems.precision import KELVINS, RELATIVE
from problems.units import Kind

_SPARE = 1.02  # so that printing the results to fewer digits cannot make twins
_COMPARISONS = 250_000_000  # bounds comparing each candidate with each


class Likeness:
    """The numeric results that vary, in declared units. Variants are told by row number; an absent step is NaN."""

    def __init__(self, parts: Mapping[str, Problem], variants: Sequence[Candidate]) -> None:
        asked = [(part, problem.steps[name]) for part, problem in parts.items() for name in problem.results]
        columns = [(part, step) for part, step in asked if not step.options] or asked
        results = [cells for part, step in columns if (cells := _varying(step, _values(variants, part, step))).size]
        self._cells = np.concatenate([np.empty((2, 0, len(variants))), *results], axis=1)
        # A compound result has several rows of cells, and differs if any of them does.
        widths = [cells.shape[1] for cells in results]
        self._starts = np.cumsum([0, *widths[:-1]]) if sum(widths) > len(widths) else None

    def difference(self, row: int, others: NDArray[np.intp]) -> NDArray[np.float64]:
        """For each of the others, the share of the results that both have which differ past the tolerance."""
        return self._difference(row, self._cells.take(others, axis=2))

    def _difference(self, row: int, others: NDArray[np.float64]) -> NDArray[np.float64]:
        results, allowance = self._cells[:, :, row, np.newaxis]
        gaps = abs(others[0] - results)
        differing, shared = self._count(gaps > np.maximum(others[1], allowance)), self._count(gaps >= 0)
        return np.where(shared > 0, differing / np.maximum(shared, 1), float(len(results) > 0))

    def _count(self, flags: NDArray[np.bool_]) -> NDArray[np.int16]:
        by_result = flags if self._starts is None else np.logical_or.reduceat(flags, self._starts, axis=0)
        return by_result.sum(axis=0, dtype=np.int16)

    def unlike(self, rows: Sequence[int], among: NDArray[np.intp]) -> NDArray[np.intp]:
        """Those of `among` that are distinct from all the rows."""
        for row in rows:
            among = among[self.difference(row, among) >= 0.5]
        return among

    def pick_in_order(self, among: NDArray[np.intp], count: int) -> list[int]:
        picked: list[int] = []
        while len(picked) < count and among.size:
            picked.append(int(among[0]))
            among = self.unlike(picked[-1:], among[1:])
        return picked

    def pick_tightly(self, among: NDArray[np.intp], count: int) -> list[int]:
        """Fits more in where there is little room, by always taking the one that rules out the fewest."""
        among = among[: math.isqrt(_COMPARISONS // max(self._cells.shape[1], 8))]
        cells = self._cells.take(among, axis=2)
        twins = np.array([self._difference(row, cells) < 0.5 for row in among], bool).reshape(among.size, among.size)
        np.fill_diagonal(twins, True)
        ruled_out, is_left = twins.sum(axis=0), np.ones(among.size, bool)
        picked: list[int] = []
        while len(picked) < count and is_left.any():
            best = np.where(is_left, ruled_out, among.size + 1).argmin()
            picked.append(int(among[best]))
            ruled_out -= twins[twins[best] & is_left].sum(axis=0)
            is_left &= ~twins[best]
        return picked

    def least_alike(self, rows: Sequence[int], among: NDArray[np.intp], count: int) -> list[int]:
        """So many more, each as unlike the rows and the earlier ones as can be. One may be taken twice."""

        def likeness(row: int) -> NDArray[np.float64]:
            return (1 - self.difference(row, among)) ** 4 + (among == row)

        crowding = sum(map(likeness, rows), np.zeros(among.size))
        picked: list[int] = []
        for _ in range(count):
            picked.append(int(among[crowding.argmin()]))
            crowding += likeness(picked[-1])
        return picked


def _values(variants: Sequence[Candidate], part: str, step: Step) -> list[Any]:
    return [variant.solved[part][step.name] if part in variant.solved else None for variant in variants]


def _varying(step: Step, values: Sequence[Any]) -> NDArray[np.float64]:
    """A result's figures that vary, and their allowances: each is a row, with a column for each variant."""
    if step.value_kind.is_compound:
        table = _padded(step.value_kind.figures, values) / step.unit.factor
        scales = _padded(step.value_kind.scales, values) / step.unit.factor
    else:
        number = list(step.options).index if step.options else step.unit.from_si
        table = np.array([[math.nan if value is None else number(value) for value in values]], float)
        scales = abs(table)
    low, high = np.fmin.reduce(table, axis=1), np.fmax.reduce(table, axis=1)
    varies = high - low > DUST * np.fmax(abs(low), abs(high))
    relative, absolute = _tolerances(step)
    return np.array([table[varies], _SPARE * np.maximum(scales * relative, absolute)[varies]])


def _padded(numbers_of: Callable[[Any], Sequence[float]], values: Sequence[Any]) -> NDArray[np.float64]:
    """Sets differ in length."""
    columns = [() if value is None else numbers_of(value) for value in values]
    return np.array(list(zip_longest(*columns, fillvalue=math.nan)), float).reshape(-1, len(values))


def _tolerances(step: Step) -> tuple[float, float]:
    """A share and an amount of the declared unit. A difference has to pass both."""
    usual = KELVINS if step.unit.kind is Kind.TEMPERATURE else 0.0
    return max(step.tolerance or 0.0, RELATIVE), max(step.absolute_tolerance or 0.0, usual) / step.unit.factor
