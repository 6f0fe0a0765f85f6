"""The sample assignment in plain values, and what each answer to it earns. It imports nothing of Stepmark."""

from itertools import combinations, permutations, product
from typing import NamedTuple

STEPS = {"problem": ("a", "b", "c"), "choice": ("colour",), "ordering": ("order",), "written": ("essay",)}
PART_OF = {step: part for part, steps in STEPS.items() for step in steps}
POINTS = {"problem": 4, "choice": 2, "ordering": 3, "written": 1}
COLOURS = ("Red", "Green", "Blue")
ORDERS = tuple(permutations(("Dawn", "Noon", "Dusk")))
FACTORS = (2, 3)
PROBLEM = """title = "Sample plate"
statement = "A sample problem."
[given]
x = { from = 1, to = 9000, step = 0.1 }
y = { from = 1, to = 9000, step = 0.1 }
[[step]]
name = "a"
formula = "%s * x"
hint = "A sample hint."
[[step]]
name = "b"
formula = "5 * y"
[[step]]
name = "c"
formula = "a * b"
"""


class Formula(NamedTuple):
    """The problem's key. A tolerance of None is the problem's own."""

    factor: int
    tolerance: float | None = None


FIRST_KEYS = {"problem": Formula(FACTORS[0]), "choice": COLOURS[0], "ordering": ORDERS[0], "written": None}


def givens(variant):
    """So far apart that no slip on one variant lands on another's value."""
    return round(1.3 * 7**variant, 1), round(2.9 * 3**variant, 1)


def worked(variant, factor, slip=1.0, last_slip=1.0):
    """The problem's steps. `slip` spoils the first, and the last follows from it."""
    x, y = givens(variant)
    a, b = factor * x * slip, 5 * y
    return {step: round(value, 6) for step, value in {"a": a, "b": b, "c": a * b * last_slip}.items()}


def fits(typed, right, tolerance=None):
    return typed is not None and abs(typed / right - 1) <= (tolerance or 0.001)


def judge(part, key, answers, variant):
    """Each step's verdict and credit."""
    if part == "problem":
        return _judge_problem(key, answers, variant)
    [step] = STEPS[part]
    if step not in answers:
        return {step: ("blank", 0)}
    if part == "written":
        return {step: ("pending", 0)}
    credit = float(answers[step] == key) if part == "choice" else _credit_for_order(answers[step], key)
    return {step: ("right" if credit == 1 else "wrong", credit)}


def _credit_for_order(order, key):
    in_order = sum(order.index(first) < order.index(second) for first, second in combinations(key, 2))
    return {3: 1, 2: 1 / 3}.get(in_order, 0)


def _judge_problem(key, answers, variant):
    right, verdicts = worked(variant, key.factor), {}
    for step, value in right.items():
        is_right = fits(answers.get(step), value, key.tolerance)
        verdicts[step] = ("right", 1) if is_right else ("wrong" if step in answers else "blank", 0)
    own = product(*({right[step], answers.get(step, right[step])} for step in "ab"))
    if verdicts["c"][0] == "wrong" and any(fits(answers["c"], a * b, key.tolerance) for a, b in own):
        verdicts["c"] = ("follows", 1)
    return verdicts
