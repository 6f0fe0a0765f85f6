"""How much of the method a statement holds."""

from problems.presentation.statement import statement
from tests.support.problem_files import problem_from

PIPE = problem_from("""
[given]
d = { unit = "m", value = 0.2 }

[[step]]
name = "radius"
label = "Half of the bore"
note = "Ignore the wall."
hidden = true
unit = "m"
formula = "d / 2.0001"

[[step]]
name = "lam"
label = "Friction factor"
formula = "0.0217 / radius**0.3"
in_units = { radius = "m" }
formula_given = true

[[step]]
name = "loss"
label = "Loss"
formula = "7.531 * lam"
""")


def shown(**options):
    page = statement(PIPE, {"d": "0.2 m"}, "en", **options)
    return repr(page.given_method), repr(page.method)


def test_steps_alone_show_only_what_cannot_be_derived():
    data, others = shown()
    assert "0.0217" in data and "Ignore the wall." in data
    assert "7.531" not in data and "2.0001" not in data and others == "[]"


def test_a_given_formula_names_the_symbols_that_have_no_field():
    [*_, (label, lines)] = statement(PIPE, {"d": "0.2 m"}, "en").given_method
    assert "Friction factor" in label and "Half of the bore" in lines


def test_a_given_formula_shows_although_its_step_is_not_asked():
    assert "0.0217" in shown(asked=["loss"])[0]


def test_with_formulas_each_step_stands_once():
    data, others = shown(formulas=True)
    assert "7.531" in others and "2.0001" in others and "0.0217" not in others
    assert (data + others).count("Ignore the wall.") == 1
