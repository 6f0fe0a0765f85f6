"""One slip in a system of equations costs one step. The students' numbers are worked out here by hand."""

import math

import pytest

from grader.marking import mark_problem
from tests.grader.marking.papers import not_correct, problem_of

# The right currents are 1.728, 3.220 and 1.492 A.
CIRCUIT = problem_of("""
step = [
  { name = "I_3", unit = "A", system = "laws" },
  { name = "I_1", unit = "A", system = "laws" },
  { name = "I_2", unit = "A", system = "laws" },
  { name = "P", unit = "W", formula = "E_1 * I_1" },
]
[given]
E_1 = { unit = "V", value = 45 }
E_2 = { unit = "V", value = 15 }
R_1 = { unit = "ohm", value = 7 }
R_2 = { unit = "ohm", value = 5 }
R_3 = { unit = "ohm", value = 13 }
[system.laws]
unknowns = ["I_1", "I_2", "I_3"]
equations = ["I_1 == I_2 + I_3", "R_1 * I_1 + R_3 * I_3 == E_1", "R_3 * I_3 - R_2 * I_2 == E_2"]
""")


def mark(*numbers):
    steps = zip(CIRCUIT.steps.values(), numbers, strict=True)
    answers = {step.name: f"{number} {step.unit.text}" for step, number in steps if number is not None}
    return mark_problem(CIRCUIT, {}, answers, "en")


@pytest.mark.parametrize(
    ("numbers", "credits"),
    [
        ((1.728, 3.220, 1.492, 144.9), [1, 1, 1, 1]),
        ((0.6283, 5.262, 4.634, 236.8), [0, 1, 1, 1]),  # the third equation is broken
        ((0.628, 5.26, 4.63, 237), [0, 1, 1, 1]),
        ((2.5, 6.0, 3.5, 270), [0, 1, 1, 1]),  # the second
        ((2.5, 1.786, 3.5, 80.36), [0, 1, 1, 1]),  # the first
        ((1.728, 4.1, 2.372, 184.5), [1, 0, 1, 1]),  # a slip in substituting back
        ((2.246, 4.186, 1.940, 188.4), [0, 1, 1, 1]),  # a wrong determinant
        ((0.6283, None, 4.634, 236.8), [0, 0, 1, 1]),
        ((0.6283, 3.220, 1.492, 144.9), [0, 1, 1, 1]),  # only mistyped
        ((0.6283, 5.262, 2.9, 236.8), [0, 1, 0, 1]),  # two slips
        ((-1.728, 3.220, -1.492, 144.9), [0, 1, 0, 1]),
        ((0.6283, 4.4, 2.9, 198), [0, 0, 0, 1]),
        ((0, 6.429, 6.429, 289.3), [0, 0, 0, 1]),  # nothing follows from a lazy zero
    ],
)
def test_each_slip_costs_one_step(numbers, credits):
    assert [step.credit for step in mark(*numbers).steps.values()] == credits


def test_the_feedback_points_to_the_equations():
    steps = mark(0.6283, 5.262, 4.634, 236.8).steps
    assert steps["I_3"].feedback.en.endswith("Put your values into each equation of the system to see which one fails.")
    assert "rests on your value of “I_3”" in steps["I_2"].feedback.en


def test_a_nonlinear_system():
    problem = problem_of("""
    format = 2
    step = [{ name = "x", system = "s" }, { name = "y", system = "s" }]
    given.r = { value = 13 }
    system.s = { unknowns = ["x", "y"], equations = ["x**2 + y**2 == r**2", "x * y == 60"], start = { x = 11, y = 4 } }
    """)

    def marked(x, y):
        return not_correct(mark_problem(problem, {}, {"x": f"{x:.4g}", "y": f"{y:.4g}"}, "en"))

    assert marked(12, 5) == {}
    assert marked(9.7, math.sqrt(169 - 9.7**2)) == marked(9.7, 60 / 9.7) == {"x": "wrong", "y": "follow_through"}
    assert marked(9.7, 7.3) == {"x": "wrong", "y": "wrong"}
