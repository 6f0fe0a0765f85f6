"""A bracket and a coil, answered as students write."""

import pytest

from grader.marking import mark_problem
from tests.grader.marking.papers import problem_of

PROBLEM = problem_of("""
format = 2
variable = { k = {} }
step = [
    { name = "T", unit = "N", formula = "m*g/sin(alpha)", type = "formula", symbols = ["m", "g", "alpha"] },
    { name = "y", formula = "c * k", type = "formula", symbols = ["c", "k"] },
    { name = "w", formula = "c * b", type = "formula", symbols = ["c", "b"] },
    { name = "F", unit = "N", formula = "pi * m*g/sin(alpha)", ask_formula = true },
    { name = "N", unit = "kN", formula = "-T", direction = { positive = "tension", negative = "compression" } },
    { name = "I", unit = "A", formula = "220 [V] * exp(j*alpha) / (10 [ohm] + j*15.708 [ohm])", type = "phasor" },
    { name = "Q", unit = "kvar", formula = "abs(I)^2 * 15.708 [ohm]" },
    { name = "pf", formula = "c/18.62", direction = { positive = "lagging", negative = "leading" } },
    { name = "phi", unit = "deg", formula = "2 * alpha" },
    { name = "r", formula = "roots(k^2 + 2*k + 10, k)", type = "set", complex = true },
]
[given]
m = { unit = "kg", value = 200 }
alpha = { unit = "deg", from = 25, to = 40, step = 5 }
c = { from = -1, to = 20, step = 1 }
b = { from = -9, to = -2, step = 1 }
""")
GIVEN = {"alpha": "30 deg", "c": "10", "b": "-3"}


def marked(name, typed):
    return mark_problem(PROBLEM, GIVEN, {name: typed}, "ru").steps[name]


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        *(("T", typed) for typed in ("√((mg)²+(mg ctgα)²)", "mg√(1+ctg²α)", "mg/√(1-cos²α)", "mg/|sinα|")),
        *(("F.formula", typed) for typed in ("πmg/|sinα|", "3,14mg/|sinα|")),
        ("w", "-c|b|"),
    ],
)
def test_a_formula_is_judged_where_its_letters_lie(name, typed):
    assert marked(name, typed).verdict == "correct"


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        *(("T", typed) for typed in ("2mg", "mg√4", "mg/|cosα|", "-mg/|sinα|", "mg/|α-α³/6+α^5/120|")),
        *(("F.formula", typed) for typed in ("3,14mg/|α-α³/6|", "-3,14mg/|sinα|", "200πg/|sinα|")),
        *(("y", typed) for typed in ("c|k|", "|c|k")),
    ],
)
def test_a_match_at_one_variant_or_an_approximation_is_not_enough(name, typed):
    assert marked(name, typed).credit == 0


@pytest.mark.parametrize(
    "turn", ["e^(j-27,52°)", "e^j-27,52°", "ej-27,52°", "exp(j - 27,52°)", "e^(-j+27,52°)", "e^(j30°-j57,52°)"]
)
def test_a_sign_after_j_belongs_to_the_angle(turn):
    assert marked("I", f"11,81{turn} А").verdict == "correct"


@pytest.mark.parametrize(
    "turn",
    ["e^(j-0,48)", "e^j-0,48", "e^j(-0,48)", "e^j*0,48", "e^(j30°-57,52°)", "e^j30°-57,52°", "e^(j)*27°", "j-27,52°"],
)
def test_an_angle_parted_from_its_j_is_refused(turn):
    assert marked("I", f"11,81{turn} А").verdict == "unreadable"


@pytest.mark.parametrize(
    ("name", "typed", "verdict"),
    [
        ("Q", "2,193 квар (инд.)", "correct"),
        ("Q", "-2,193 квар (ёмк.)", "wrong"),
        ("Q", "2,193 квар (ёмк.)", "unreadable"),
        *(("N", f"3,924 кН {word}", "correct") for word in ("на сжатие", "сжимающее", "(работает на сжатие)")),
        ("N", "3,924 кН на растяжение", "wrong"),
        ("pf", "0,537 отст.", "correct"),
        ("pf", "0,537 ёмк", "wrong"),
        ("F.formula", "пmg/sinα", "correct"),
        ("F.formula", "mпg/sinα", "unreadable"),
    ],
)
def test_natural_words(name, typed, verdict):
    assert marked(name, typed).verdict == verdict


@pytest.mark.parametrize(
    ("name", "typed", "ending"),
    [
        ("I", "11,81∠-57,52° А", "Модуль верен, а угол — нет."),
        ("I", "11,81 А", "Модуль верен, но не указан угол."),
        ("I", "16,71sin(314t-27,5°) А", "комплексное число, например 5∠30°."),
        ("N", "3,924 кН растянут", "которым задано направление."),
        ("pf", "0,537 опережающий", "которым задано направление."),
        ("r", "-1+3i", "найдены не все корни."),
        ("r", "нет корней", "числами, например x1 = 2; x2 = −3."),
        ("r", "2; -4", "подстановкой в уравнение."),
    ],
)
def test_feedback_names_what_is_wrong(name, typed, ending):
    mark = marked(name, typed)
    assert mark.credit == 0
    assert mark.feedback["ru"].endswith(ending)


def test_gravity_is_not_offered_where_it_does_not_act():
    circuit = problem_of("""
step = [{ name = "U", unit = "V", formula = "I * R" }]
given = { I = { unit = "A", value = 2 }, R = { unit = "ohm", value = 3 } }
""")
    result = mark_problem(circuit, {}, {"U.formula": "wR"}, "en", ask_formulas=["U"])
    assert result.steps["U.formula"].feedback["en"].endswith("Use I, R.")


@pytest.mark.parametrize(
    ("name", "typed", "shown"),
    [
        ("phi", "57°39'", "57°39′"),
        ("phi", "-57°39'12,5''", "−57°39′12,5″"),
        ("phi", "57°0'", "57°0′"),
        ("r", "-1±j√15", "{−1 + j3,87298; −1 − j3,87298}"),
        ("r", "1,23456789+2,5j√15; 2", "{1,23456789 + j9,68246; 2}"),
    ],
)
def test_echoes(name, typed, shown):
    assert marked(name, typed).read_as == shown
