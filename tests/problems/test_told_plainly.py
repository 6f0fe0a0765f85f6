"""Sign conventions, undeclared letters and worked formulas, as a reader meets them."""

import pytest

from problems import catalogue
from problems.errors import FormatError
from problems.presentation.solution import worked_solution
from problems.presentation.statement import asking_formulas, statement, steps_with_formula
from tests.support.problem_files import problem_from

TRUSS = {"L": "3 m", "h": "2 m", "P_1": "10 kN", "P_2": "20 kN"}
GIVENS = """format = 2
[given]
c = { value = 5 }
m = { unit = "kg", value = 100 }
alpha = { unit = "deg", value = 30 }
"""


def step(name, formula, keys=""):
    return f'[[step]]\nname = "{name}"\nformula = "{formula}"\n{keys}\n'


def test_a_formula_field_says_which_directions_are_positive():
    truss = catalogue.load("examples/roof-truss")
    fields = statement(asking_formulas(truss, steps_with_formula(truss)), TRUSS, "en").fields
    asks = {field.name: field.form.asks.striptags() for field in fields}
    assert asks["R_C.formula"].endswith("Plus is “up” for RC.")
    assert asks["F_AB.formula"].endswith("Plus is “tension” for FAB, FAD; “up” for RC, RA.")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("c * e^(j * alpha)", "exp(x)"),
        ("c e^j alpha", "exp(x)"),
        ("roots(k^2 + 2k + c, k)", "переменная «k» не задана"),
        ("roots(k^2 + 2*k + c, k)", "«Переменные»"),
        ("2x + c", "Если «x» — не единица"),
    ],
)
def test_an_undeclared_letter_is_named(formula, cause):
    with pytest.raises(FormatError) as caught:
        problem_from(GIVENS + step("y", formula))
    assert cause in caught.value.message("ru")


def test_a_formula_is_worked_once_and_its_number_is_carried_on():
    tie = step("T", "m * g / sin(alpha)", 'unit = "N"\ntype = "formula"\nsymbols = ["m", "g", "alpha"]')
    problem = problem_from(GIVENS + tie + step("N", "-T * cos(alpha)", 'unit = "N"'))
    first, second = worked_solution(problem, {}, "en").steps
    in_letters, in_numbers = first.lines
    assert "100" not in in_letters.striptags()
    assert "100" in in_numbers.striptags()
    assert "".join(first.value.split()) == "1962N"
    assert "1962" in second.lines[-1]


@pytest.mark.parametrize(
    ("arguments", "shown"), [("c, 2", "arctan"), ("c, -2", "+180"), ("-c, -2", "−180"), ("c, 0", "angleofthevector")]
)
def test_atan2_is_worked_as_by_hand(arguments, shown):
    [worked] = worked_solution(problem_from(GIVENS + step("y", f"atan2({arguments})", 'unit = "deg"')), {}, "en").steps
    assert shown in "".join(worked.lines[0].striptags().split())
