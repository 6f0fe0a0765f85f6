"""Working that cannot be carried out harms no other step."""

from grader.marking import mark_problem
from tests.grader.marking.papers import not_correct, problem_of


def others(steps, answers):
    problem = problem_of(f"given.x = {{ value = 4 }}\nstep = [{steps}]")
    return not_correct(mark_problem(problem, {}, answers, "en"))


def test_a_value_within_the_tolerance_that_the_next_formula_cannot_take():
    steps = """
    { name = "a", formula = "sqrt(x) + 1e-4" },
    { name = "b", formula = "sqrt(a - 2.00005)" },
    { name = "c", formula = "b * 2" },"""
    assert others(steps, {"a": "1.99500", "c": "0.01414"}) == {"b": "blank"}


def test_a_rounded_constant_that_a_formula_cannot_take():
    assert others('{ name = "a", formula = "sqrt(pi - 3.141)" }', {"a": "0.0243"}) == {}


def test_a_loop_that_does_not_apply():
    steps = """
    { name = "a", formula = "x + y / 9", only_if = "x > 5" },
    { name = "y", formula = "a / 2", only_if = "x > 5", assume = { start = "x", within = 0.1 } },
    { name = "z", formula = "x" },"""
    assert others(steps, {"z": "4", "y": "3"}) == {}


def test_a_slip_that_leaves_a_loop_with_no_first_guess():
    steps = """
    { name = "s", formula = "x * 2" },
    { name = "a", formula = "x + y / 9" },
    { name = "y", formula = "a / 2", assume = { start = "sqrt(s)", within = 0.01 } },"""
    assert others(steps, {"s": "-8", "a": "5.71", "y": "2.855"}) == {"s": "sign", "a": "wrong", "y": "follow_through"}
