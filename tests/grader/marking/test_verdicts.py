"""The examples of docs/marking.md, and the rules beside them."""

import pytest

from grader.marking import Carried, mark_problem
from grader.policy import Policy
from problems.errors import SolveError
from tests.grader.marking.papers import not_correct, problem_of

WALL = problem_of("""
step = [
  { name = "R", label = "Resistance", formula = "delta / k", unit = "m**2*K/W" },
  { name = "q", label = "Heat flux", formula = "(t_in - t_out) / R", unit = "W/m**2" },
  { name = "Q", label = "Heat loss", formula = "q * area", unit = "kW" },
]
[given]
area = { unit = "m**2", value = 20 }
delta = { unit = "mm", value = 110 }
k = { unit = "W/(m*K)", value = 0.09 }
t_in = { unit = "degC", value = 300 }
t_out = { unit = "degC", value = 20 }
""")
UNITS = {"R": "m²·K/W", "q": "W/m²", "Q": "kW"}


def mark(*typed, policy=None, **options):
    answers = {
        name: text if isinstance(text, str) else f"{text} {UNITS[name]}"
        for name, text in zip(UNITS, typed, strict=True)
    }
    return mark_problem(WALL, {}, answers, "en", policy or Policy(), **options)


@pytest.mark.parametrize(
    ("typed", "others", "credits"),
    [
        ((1.22, 230, 4.60), {}, 3),
        ((1.222, 229.1, "4582 W"), {}, 3),
        (("110/90 m²·K/W", 229, 4.58), {}, 3),
        ((1.5, 187, 3.73), {"R": "wrong", "q": "follow_through", "Q": "follow_through"}, 2),
        ((1.5, 229, 4.58), {"R": "wrong"}, 2),
        ((1222, 0.229, 0.00458), {"R": "unit-scale", "q": "follow_through", "Q": "follow_through"}, 2),
        ((1.5, "", 3.73), {"R": "wrong", "q": "blank", "Q": "follow_through"}, 1),
        ((1.5, 817, 3.73), {"R": "wrong", "q": "wrong", "Q": "follow_through"}, 1),
        ((1.5, 817, 16.3), {"R": "wrong", "q": "wrong", "Q": "follow_through"}, 1),
        ((1.2, 233, 4.67), {"R": "early-rounding", "q": "follow_through", "Q": "follow_through"}, 2.5),
        ((1.2, 229, 4.58), {"R": "early-rounding"}, 3),
        ((1.2, "", ""), {"R": "early-rounding", "q": "blank", "Q": "blank"}, 0.5),
        (("1.2", 229, 4.58), {"R": "missing_unit"}, 2),
        ((1.22, "230", 4.60), {"q": "missing_unit"}, 2.5),
        ((1.22, "0.23", 4.60), {"q": "missing_unit"}, 2),
        ((1.22, "230 W", 4.60), {"q": "wrong_unit"}, 2),
        ((1.22, "300 W", 6), {"q": "wrong_unit", "Q": "follow_through"}, 2),
        ((1.22, "a lot", 4.60), {"q": "unreadable"}, 2),
        ((1.22, 0, 0), {"q": "wrong", "Q": "wrong"}, 1),
        ((1.22, 1, 0.02), {"q": "wrong", "Q": "dropped-factor"}, 1),
        ((1, 280, 5.6), {"R": "wrong", "q": "follow_through", "Q": "follow_through"}, 2),
        ((0, 229, 4.58), {"R": "wrong"}, 2),
        ((0, 0, 0), dict.fromkeys(UNITS, "wrong"), 0),
    ],
)
def test_verdicts_and_score(typed, others, credits):
    result = mark(*typed)
    assert not_correct(result) == others
    assert result.score == pytest.approx(credits / 3)


def test_the_teacher_sets_the_credits_and_the_tolerance():
    assert mark(1.5, 187, "3.73", policy=Policy(follow_through=0.5, missing_unit=0.2)).score == pytest.approx(0.6 / 3)
    assert mark(1.2, "", "", policy=Policy(early_rounding=0.3)).score == pytest.approx(0.1)
    assert mark(1.26, 236, 4.72, policy=Policy(tolerance=0.05)).score == 1
    assert mark(1.22, 229, 4.58, policy=Policy(tolerance=1e-6)).score == 1
    assert mark("1.22", "229", "4.58", policy=Policy(unit_shown=True)).score == 1


def test_feedback_names_the_quantity_and_never_the_answer():
    steps = mark(1222, 0.229, "?").steps
    assert steps["R"].feedback.en == (
        "It looks as if “delta” was put in without converting its unit. Bring all values to matching units first."
    )
    assert "“Resistance”" in steps["q"].feedback.en


def test_steps_that_are_not_asked_act_as_hidden():
    result = mark(1.5, 187, 4.6, asked=["Q"])
    assert (list(result.steps), result.score) == (["Q"], 1)


def test_each_answer_is_read_in_the_language_it_was_typed_in():
    assert mark("1,222 m²·K/W", 229, 4.58).steps["R"].verdict == "unreadable"
    assert mark("1,222 m²·K/W", 229, 4.58, typed_in={"R": "ru"}).steps["R"].read_as == "1,222 м²·К/Вт"


@pytest.mark.parametrize(("is_wrong", "verdict"), [(True, "follow_through"), (False, "correct")])
def test_a_later_stage_follows_the_students_own_values(is_wrong, verdict):
    result = mark(1.22, 229, 6.87, own_givens={"area": Carried(30.0, is_wrong), "elsewhere": Carried(1.0)})
    assert result.steps["Q"].verdict == verdict
    assert result.carried["Q"][:2] == (6870, is_wrong)
    assert not result.carried["q"].is_wrong


def test_givens_that_make_no_sense_are_refused():
    with pytest.raises(SolveError, match="area"):
        mark_problem(WALL, {"area": "-1 m**2"}, {}, "en")


def test_one_slip_in_a_hidden_step_is_charged_once():
    problem = problem_of("""
    given.d = { unit = "mm", value = 70 }
    step = [
      { name = "S", hidden = true, formula = "pi * d**2 / 4", unit = "m**2" },
      { name = "V", formula = "S * 3 [m] + 5 [L]", unit = "L" },
      { name = "F", formula = "S * 2 [MPa] + 1 [kN]", unit = "kN" },
    ]""")
    result = mark_problem(problem, {}, {"V": "51.18 L", "F": "31.79 kN"}, "en")
    assert not_correct(result) == {"V": "radius-diameter", "F": "follow_through"}


def test_the_usual_constants_are_honest_where_a_difference_magnifies_them():
    problem = problem_of("""
    given.t = { unit = "degC", value = 20 }
    step = [
      { name = "T", formula = "t", unit = "K" },
      { name = "a", formula = "(T - 290 [K]) / 1 [K]" },
      { name = "b", formula = "pi - 3.1" },
      { name = "c", formula = "g - 9.7 [m/s**2]", unit = "m/s**2" },
      { name = "e", formula = "kelvin(t) / 1 [K] - 290" },
      { name = "f", formula = "number(t, [degC]) + 273.15 - 290" },
    ]""")
    answers = {"T": "293.00 K", "a": "3.00", "b": "0.0400", "c": "0.100 m/s2", "e": "3.00", "f": "3.00"}
    assert not_correct(mark_problem(problem, {}, answers, "en")) == {}
    assert not_correct(mark_problem(problem, {}, answers | {"c": "0.300 m/s2"}, "en")) == {"c": "gravity"}


def test_unexplained_values_that_only_add_up_are_not_blamed():
    steps = "".join(f'{{ name = "x{n + 1}", formula = "x{n} * 1.5" }},' for n in range(12))
    problem = problem_of(f"given.x0 = {{ value = 2 }}\nstep = [{steps}]")
    answers = {f"x{n}": f"{2 * (1.5 * 1.004) ** n:.6f}" for n in range(1, 13)}
    assert not_correct(mark_problem(problem, {}, answers, "en")) == {}


def test_a_zero_that_the_author_foresees_is_carried_on():
    problem = problem_of("""
    given.x = { value = 7 }
    step = [
      { name = "loss", formula = "x / 3", slip = [{ id = "no-loss", formula = "0", note = "There is a loss." }] },
      { name = "left", formula = "x - loss" },
    ]""")
    assert not_correct(mark_problem(problem, {}, {"loss": "0", "left": "7"}, "en"))["left"] == "follow_through"
