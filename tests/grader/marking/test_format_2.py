"""Weights, tight tolerances and a bare zero."""

import pytest

from grader.distractors import distractors
from grader.marking import mark_problem
from grader.policy import Policy
from grader.scores import problem_score
from tests.grader.marking.papers import not_correct, problem_of
from tests.support.fairness import check_fairness


def survey(version=2):
    """X = 4218.36 + 1236.47 = 5454.83, to within 5 cm."""
    return problem_of(f"""
    format = {version}
    step = [
      {{ name = "dx", formula = "L * 0.5", unit = "m" }},
      {{ name = "X", formula = "X_0 + dx", unit = "m", tolerance = 0.00001 }},
      {{ name = "half", formula = "X / 2", unit = "m" }},
    ]
    given.X_0 = {{ unit = "m", value = 4218.36 }}
    given.L = {{ unit = "m", value = 2472.94 }}
    """)


@pytest.mark.parametrize(
    ("answers", "others"),
    [
        ({"X": "5454.83 m"}, {}),
        ({"X": "5454.8 m"}, {}),
        ({"X": "5450 m"}, {"X": "early-rounding"}),
        ({"X": "5455 m"}, {"X": "early-rounding"}),
        ({"X": "5457.12 m"}, {"X": "wrong"}),
        ({"dx": "1236 m", "X": "5454.36 m"}, {}),
        ({"dx": "1236 m", "X": "5454.83 m"}, {}),
        ({"dx": "1400.0 m", "X": "5618.36 m"}, {"dx": "wrong", "X": "follow_through"}),
        ({"dx": "1400.0 m", "X": "5621.7 m"}, {"dx": "wrong", "X": "wrong"}),
    ],
)
def test_a_tight_tolerance_holds(answers, others):
    assert not_correct(mark_problem(survey(), {}, answers, "en", asked=answers)) == others


@pytest.mark.parametrize("typed", ["5450 m", "5457.12 m"])
def test_an_older_file_or_a_teachers_tolerance_still_allows_three_digits(typed):
    assert mark_problem(survey(1), {}, {"X": typed}, "en", asked=["X"]).score == 1
    assert mark_problem(survey(), {}, {"X": typed}, "en", Policy(tolerance=0.01), asked=["X"]).score == 1


def test_too_few_digits_are_never_harmless_and_are_told():
    mark = mark_problem(survey(), {}, {"X": "5455 m", "half": "2727.5 m"}, "en").steps["X"]
    assert mark.credit == 0.5
    assert mark.feedback.en.endswith("Keep at least 6 significant digits.")


def test_a_tight_step_has_a_right_option_and_is_fair_to_careful_students():
    right = distractors(survey(), {}, "X", 4, seed=1).right
    assert mark_problem(survey(), {}, {"X": right.text.en}, "en", asked=["X"]).score == 1
    assert check_fairness(survey(), {}) == []


@pytest.mark.parametrize(("version", "verdict"), [(1, "correct"), (2, "wrong")])
def test_a_tight_tolerance_of_a_temperature_holds(version, verdict):
    problem = problem_of(f"""
    format = {version}
    step = [{{ name = "t", formula = "a", unit = "degC", absolute_tolerance = 0.1 }}]
    given.a = {{ unit = "degC", value = 151.4 }}
    """)
    assert mark_problem(problem, {}, {"t": "151 °C"}, "en").steps["t"].verdict == verdict


@pytest.mark.parametrize(
    ("version", "unit", "right", "typed", "verdict", "credit"),
    [
        (2, "kN", 0, "0", "correct", 1),
        (2, "kN", 0, "0 kg", "wrong_unit", 0),
        (2, "kN", 3, "0", "wrong", 0),
        (2, "degC", 0, "0", "missing_unit", 0.5),
        (1, "kN", 0, "0", "missing_unit", 0.5),
    ],
)
def test_a_right_zero_needs_no_unit(version, unit, right, typed, verdict, credit):
    problem = problem_of(f"""
    format = {version}
    step = [{{ name = "y", formula = "x", unit = "{unit}" }}]
    given.x = {{ unit = "{unit}", value = {right} }}
    """)
    mark = mark_problem(problem, {}, {"y": typed}, "en").steps["y"]
    assert (mark.verdict, mark.credit, mark.feedback.en == "Correct.") == (verdict, credit, credit == 1)


def test_steps_count_by_weight_among_those_asked():
    problem = problem_of("""
    format = 2
    step = [
      { name = "a", formula = "x", weight = 3 },
      { name = "b", formula = "2 * x" },
      { name = "c", formula = "3 * x", weight = 4 },
    ]
    given.x = { value = 5 }
    """)
    result = mark_problem(problem, {}, {"a": "5"}, "en")
    assert (result.score, [mark.weight for mark in result.steps.values()]) == (3 / 8, [3, 1, 4])
    assert mark_problem(problem, {}, {"a": "5"}, "en", asked=["a", "b"]).score == 3 / 4


def test_a_refused_choice_costs_an_average_step():
    assert problem_score([1, 1], [0], [3, 1]) == problem_score([1, 1], [0]) == 0.5
