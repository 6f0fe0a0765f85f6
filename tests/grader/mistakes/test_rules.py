"""Each slip worked out apart from the rules, on a formula of its own."""

import math

import pytest

from grader.marking import mark_problem
from grader.mistakes import slips_of
from problems import catalogue
from tests.grader.marking.papers import problem_of

GIVENS = """
[given]
d = { unit = "mm", value = 70, label = { en = "Bore", ru = "Диаметр" } }
L = { unit = "m", value = 13 }
V = { unit = "m**3/h", value = 37 }
t = { unit = "degC", value = 85 }
t_2 = { unit = "degC", value = 31 }
p = { unit = "kPa", kind = "gauge", value = 340 }
p_0 = { unit = "kPa", kind = "gauge", value = 170 }
m = { unit = "kg", value = 43 }
phi = { unit = "deg", value = 35 }
psi = { unit = "deg", value = 12 }
eta = { unit = "percent", value = 83 }
k = { unit = "kcal/(m*h*K)", value = 0.17 }
n = { unit = "1/min", value = 1450 }
x = { value = 2.7 }
metal = { table = "metals", value = "b" }
[table.metals]
columns = [{ name = "rho", unit = "kg/m**3" }, { name = "key" }]
rows = [["a", "A", 2700, 1], ["b", "B", 7850, 2], ["c", "C", 8930, 3]]
"""
AREA = math.pi * 0.07**2 / 4


def mark(formula, unit, number, more=""):
    problem = problem_of(f'step = [{{ name = "y", formula = "{formula}", unit = "{unit}" {more} }}]\n{GIVENS}')
    return mark_problem(problem, {}, {"y": f"{number:.4g} {unit}"}, "en").steps["y"]


@pytest.mark.parametrize(
    ("mistake", "formula", "unit", "number"),
    [
        ("unit-scale", "pi * d**2 / 4", "m**2", AREA * 1e6),
        ("unit-scale", "L + d", "m", 83),
        ("unit-scale", "m * g", "kN", 43 * 9.81),
        ("time-unit", "V / (pi * d**2 / 4)", "m/s", 37 / AREA),
        ("time-unit", "2 * pi * n", "rad/s", 2 * math.pi * 1450),
        ("celsius-kelvin", "kelvin(t) / kelvin(t_2)", "", 85 / 31),
        ("celsius-kelvin", "t - t_2", "K", 54 + 273.15),
        ("celsius-kelvin", "(number(t, [degC]) + 273) / 273", "", 85 / 273),
        ("celsius-kelvin", "(t + t_2) / 2", "K", 58),
        ("gauge-absolute", "(p + 101.325 [kPa]) * x", "kPa", 340 * 2.7),
        ("gauge-absolute", "p / p_0", "", 441.3 / 271.3),
        ("radius-diameter", "pi * d**2 / 4", "m**2", AREA * 4),
        ("gravity", "m * g", "N", 43),
        ("gravity", "m * g", "N", 430.01),
        ("pi", "pi * d * L", "m**2", 0.07 * 13),
        ("pi", "n * x", "1/min", 1450 * 2.7 * 2 * math.pi),
        ("degrees-radians", "L * sin(phi)", "m", 13 * math.sin(35)),
        ("degrees-radians", "atan(x)", "deg", math.atan(2.7)),
        ("degrees-radians", "cos(phi) - x * sin(psi)", "", math.cos(35) - 2.7 * math.sin(12)),
        ("unit-scale", "(p - p_0) / (m / L**3 * g) + 90 * L", "m", 170 / (43 / 13**3 * 9.81) + 90 * 13),
        ("gravity", "m * g * x + 20 * metal.rho * d**3 * g", "N", 43 * 2.7 + 20 * 7850 * 0.07**3 * 9.81),
        ("pi", "pi * L + pi * 100 * d", "m", 13 + math.pi * 7),
        ("log-base", "ln(x) * L", "m", math.log10(2.7) * 13),
        ("log-base", "exp(x) - 1", "", 10**2.7 - 1),
        ("log-base", "10**x", "", math.exp(2.7)),
        ("kcal-watt", "k / d", "W/(m**2*K)", 0.17 / 0.07),
        ("percent-fraction", "m / eta", "kg", 43 / 83),
        ("percent-fraction", "d / L", "percent", 0.07 / 13),
        ("sign", "p_0 - p", "kPa", 170),
        ("sign", "L * (x + 1.5)", "m", 13 * 1.2),
        ("sign", "exp(-x)", "", math.exp(2.7)),
        ("inverted", "L / d", "", 0.07 / 13),
        ("dropped-term", "L * x + 40 * d + 1 [m]", "m", 13 * 2.7 + 1),
        ("dropped-factor", "m * x * eta", "kg", 43 * 0.83),
        ("dropped-power", "m * x**2 + m", "kg", 43 * 3.7),
        ("dropped-power", "m * x**3 + m", "kg", 43 * (2.7**2 + 1)),
        ("dropped-power", "sqrt(d * L * x)", "m", 0.07 * 13 * 2.7),
        ("wrong-case", "64 / x if x < 3 else 0.3 / x**0.25", "", 0.3 / 2.7**0.25),
        ("wrong-case", "max(L, 7 * d)", "m", 0.49),
        ("table-row", "metal.rho * L * d**2", "kg", 8930 * 13 * 0.07**2),
        ("table-row", "lookup(metals.rho, metals.key >= x)", "kg/m**3", 7850),
        ("table-row", "interpolate(metals.rho, metals.key, x)", "kg/m**3", 8930),
        ("mixed-up", "p * x", "kPa", 170 * 2.7),
        (None, "m * x", "kg", 141.7),
    ],
)
def test_a_slip_is_named_by_its_number(mistake, formula, unit, number):
    found = mark(formula, unit, number)
    assert (found.verdict, found.mistake) == ("wrong", mistake)
    assert "{" not in found.feedback.en + found.feedback.ru


def test_of_several_slips_the_likeliest_is_a_question():
    assert mark("m * g", "N", 43.01).feedback.en.startswith("Could it be that the acceleration of gravity")
    assert mark("ln(x) * L", "m", 5.608).feedback.ru.startswith("Похоже, при расчёте величины «y» перепутаны")


def test_an_authors_slip_comes_first_with_its_own_note():
    found = mark("m * x", "kg", 43, ', slip = [{ id = "guessed", formula = "m", note = "Weigh {it}." }]')
    assert (found.mistake, found.credit, found.feedback.en) == ("guessed", 0, "Weigh {it}.")


def test_every_derived_slip_speaks_both_languages():
    problem = catalogue.load("plant-design/steam-pipe-insulation")
    slips = [slip for step in problem.steps.values() for slip in slips_of(problem, step)]
    assert all(slip.clause.en and slip.clause.ru and slip.advice.en and slip.advice.ru for slip in slips)
