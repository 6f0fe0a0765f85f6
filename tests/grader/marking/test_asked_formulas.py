import pytest

from grader.marking import mark_problem
from grader.simulation import Student, simulate
from problems import catalogue
from tests.grader.marking.papers import not_correct, problem_of, variants

PIPE = problem_of("""
step = [
    { name = "A", unit = "m**2", formula = "pi * d**2 / 4" },
    { name = "v", unit = "m/s", formula = "Q / A", weight = 2 },
    { name = "p", unit = "Pa", formula = "rho * v**2 / 2" },
    { name = "rho_air", unit = "kg/m**3", formula = "p / (R * kelvin(t))" },
    { name = "n", kind = "count", formula = "ceil(v / 1 [m/s])" },
]
[given]
d = { unit = "m", value = 0.2 }
Q = { unit = "m**3/s", value = 0.1 }
rho = { unit = "kg/m**3", value = 1000 }
R = { unit = "J/(kg*K)", value = 287 }
t = { unit = "degC", value = 20 }
""")


def marked(step, formula, **numbers):
    return mark_problem(
        PIPE, {}, {f"{step}.formula": formula, **numbers}, "en", asked=[step, *numbers], ask_formulas=[step]
    )


def test_a_formula_stands_before_its_step_with_the_same_weight():
    result = mark_problem(PIPE, {}, {"v.formula": "Q/A"}, "en", asked=["A", "v", "n"], ask_formulas=["v", "p", "n"])
    assert [(name, mark.weight) for name, mark in result.steps.items()] == [
        ("A", 1),
        ("v.formula", 2),
        ("v", 2),
        ("n", 1),
    ]
    assert result.score == pytest.approx(2 / 6)
    assert "v.formula" not in mark_problem(PIPE, {}, {"v.formula": "Q/A"}, "en").steps


@pytest.mark.parametrize(
    ("step", "formula"),
    [("p", "ρv²/2"), ("p", "8ρQ²/(π²d⁴)"), ("A", "0.785 d^2"), ("rho_air", "p/(R(t + 273))"), ("rho_air", "p/(R t)")],
)
def test_right_formulas(step, formula):
    assert marked(step, formula).steps[f"{step}.formula"].verdict == "correct"


def test_the_number_follows_from_the_students_own_formula():
    result = marked("p", "ρv²", p="10130 Pa", rho_air="0.1204 kg/m^3")
    assert not_correct(result) == {"p.formula": "dropped-factor", "p": "follow_through", "rho_air": "follow_through"}
    assert "rests on your formula" in result.steps["p"].feedback.en
    assert not_correct(marked("p", "ρv²", p="5066 Pa")) == {"p.formula": "dropped-factor"}
    assert marked("p", "ρv²", p="7000 Pa").score == 0


def test_a_blank_number_passes_the_formula_on():
    assert marked("p", "ρv²", rho_air="0.1204 kg/m^3").steps["rho_air"].verdict == "follow_through"
    assert marked("p", "ρv²", rho_air="0.09 kg/m^3").steps["rho_air"].verdict == "wrong"


def test_a_right_formula_after_a_wrong_number_is_correct():
    result = marked("p", "ρv²/2", v="4.5 m/s", p="10125 Pa")
    assert not_correct(result) == {"v": "wrong", "p": "follow_through"}


@pytest.mark.parametrize(("formula", "number"), [("7", "7 m^2"), ("d", "0.2 m^2"), ("pi d", "0.628 m^2")])
def test_nothing_follows_from_a_formula_that_says_nothing(formula, number):
    result = marked("A", formula, A=number)
    assert result.steps["A.formula"].verdict == "wrong_unit"
    assert result.score == 0


def test_nothing_follows_from_a_lone_symbol_of_the_right_dimension():
    assert marked("rho_air", "rho", rho_air="1000 kg/m^3").score == 0


@pytest.mark.parametrize(
    "problem_id",
    [
        "air-supply/stagnation-efficiency",
        "air-supply/leak-check",
        "food-processes/mixer-drive",
        "food-processes/dryer-air",
    ],
)
@pytest.mark.parametrize("lang", ["en", "ru"])
def test_starred_barred_and_empirical_letters_can_be_typed(problem_id, lang):
    problem, [given] = catalogue.load(problem_id), variants(problem_id, 1)
    answers = simulate(problem, given, Student(), lang, 0, problem.results)
    assert any(name.endswith(".formula") for name in answers)
    assert not_correct(mark_problem(problem, given, answers, lang, ask_formulas=problem.results)) == {}
