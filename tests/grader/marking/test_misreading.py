"""One given taken wrongly in several steps."""

from random import Random
from statistics import mean

import pytest

from grader.marking import mark_problem
from grader.marking.paper import reference
from grader.simulation import Student, scaled, simulate
from problems import catalogue
from problems.values import write_values
from tests.grader.marking.papers import not_correct, problem_of, sit, variants

PIPE = problem_of("""
[given]
flow = { unit = "m**3/h", from = 1, to = 9, step = 0.1 }
d = { unit = "mm", from = 20, to = 50, step = 1 }
length = { unit = "m", from = 10, to = 90, step = 1 }
[[step]]
name = "v"
unit = "m/s"
formula = "4 * flow / (pi * d**2)"
[[step]]
name = "slenderness"
formula = "length / d"
[[step]]
name = "loss"
unit = "m"
formula = "0.03 * length / d * v**2 / (2 * g)"
""")
GIVEN = {"flow": "3.8 m**3/h", "d": "32 mm", "length": "85 m"}


def worked_with(**misread):
    return simulate(PIPE, GIVEN | misread, Student(3), "en", 0)


@pytest.mark.parametrize(
    ("d", "mistake"), [("23 mm", "misread-given"), ("16 mm", "radius-diameter"), ("32 m", "unit-scale")]
)
def test_it_is_charged_once(d, mistake):
    result = mark_problem(PIPE, GIVEN, worked_with(d=d), "en")
    assert not_correct(result) == {"v": mistake, "slenderness": "follow_through", "loss": "follow_through"}
    assert "same slip" in result.steps["loss"].feedback.en


def test_it_is_found_through_a_blank_step():
    answers = worked_with(d="23 mm") | {"v": ""}
    expected = {"v": "blank", "slenderness": "misread-given", "loss": "follow_through"}
    assert not_correct(mark_problem(PIPE, GIVEN, answers, "en")) == expected


def test_two_slips_are_not_excused_by_a_given_that_another_step_took_rightly():
    slips = {name: scaled(PIPE.steps[name], 1.37) for name in ("slenderness", "loss")}
    # The same numbers would come of a misread length, but not of a misread bore: the velocity is right.
    result = sit(PIPE, GIVEN, slips=slips)
    assert "length" in result.steps["slenderness"].feedback.en
    slips = {"v": scaled(PIPE.steps["v"], 1.37**2), "loss": scaled(PIPE.steps["loss"], 1.37)}
    assert not_correct(sit(PIPE, GIVEN, slips=slips)) == {"v": "wrong", "loss": "wrong"}


def test_a_flow_brought_to_seconds_and_rounded_is_honest():
    v = 4 * 0.00106 / (3.14 * 0.032**2)
    answers = {"v": f"{v:.4f} m/s", "slenderness": "2656", "loss": f"{0.03 * 2656 * v**2 / 19.6:.3f} m"}
    assert not_correct(mark_problem(PIPE, GIVEN, answers, "en")) == {}


def test_a_classmates_answers_are_no_misreading():
    random, excused = Random(1), []
    for problem_id in random.sample(catalogue.problem_ids(), 40):
        problem, (own, other) = catalogue.load(problem_id), variants(problem_id)
        answers = write_values(problem, reference(problem, other), problem.results)
        marks = mark_problem(problem, own, answers, "en").steps.values()
        excused += ["same slip" in mark.feedback.en for mark in marks]
    assert mean(excused) < 0.02


def test_steps_that_each_need_their_own_wrong_value_are_no_misreading():
    problem = catalogue.load("examples/polar-survey")
    given = {"X_A": "4404.53 m", "Y_A": "3064.7 m", "X_B": "4173.07 m", "Y_B": "3233.92 m"}
    given |= {"beta": "78.37222222 deg", "d": "95.4 m", "z": "85.80277778 deg"}
    # The azimuth is 19″ off, which X_A explains if it is 4 cm off; the length says that it is not, and P is 9 cm off.
    answers = {"a_AB": "143°50′05″", "d_AB": "286.72 m", "a_AP": "222°12′25″", "P": "(4333.95; 3000.62) m", "h": "7 m"}
    for point in (answers["P"], "(4333.9; 3000.62) m"):
        result = mark_problem(problem, given, answers | {"P": point}, "en")
        assert not_correct(result) == {"a_AB": "wrong", "a_AP": "follow_through", "P": "wrong"}
    misread = simulate(problem, given | {"X_A": "4440.53 m"}, Student(8), "en", 0)
    assert not_correct(mark_problem(problem, given, misread, "en"))["P"] == "follow_through"
