"""A hall opens a paper at once, so several threads read the same formulas for the first time."""

import ast
import gc
import time
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest

from problems.formulas.syntax import read_syntax

FORMULA = "2 * pi * k * (t_in - t_out) / ln(d_out / d_in)"


@pytest.fixture
def restless_collector():
    """The collector hands over to another thread in the middle of any call, as a finaliser can."""

    def hand_over(*_):
        time.sleep(0)

    threshold = gc.get_threshold()
    gc.callbacks.append(hand_over)
    gc.set_threshold(10, 10, 10**6)
    yield
    gc.set_threshold(*threshold)
    gc.callbacks.remove(hand_over)


def read_at(depth):
    return read_at(depth - 1) if depth else ast.dump(read_syntax(FORMULA))


def test_threads_read_formulas_at_once_and_leave_warnings_on(restless_collector):
    alone, filters = read_at(0), list(warnings.filters)
    with ThreadPoolExecutor(4) as pool:
        together = set(pool.map(read_at, [0, 1, 2, 3, 4] * 40))
    assert together == {alone}
    assert warnings.filters == filters
