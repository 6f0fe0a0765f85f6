"""How much of the method a statement holds."""

import re
from dataclasses import replace

import pytest

from problems import catalogue
from problems.presentation.given_rules import given_rules
from problems.presentation.markup import rich_text
from problems.presentation.method import shown_method
from problems.presentation.statement import statement
from problems.presentation.wording import Wording
from question_bank.formats.moodle.variants import export_problem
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


def test_a_procedure_is_written_out_at_the_step_that_gives_it():
    problem = problem_from("""
[given]
x = { value = 3 }
[repeat.grow]
start = { y = "x", n = "0" }
while = "y < 777"
next = { y = "2 * y", n = "n + 1" }
[[step]]
name = "last"
after = "grow"
take = "y"
[[step]]
name = "times"
after = "grow"
take = "n"
formula_given = true
""")
    assert "777" in repr(statement(problem, {"x": "3"}, "en").given_method)


def test_a_question_gets_the_rules_that_its_step_rests_on_as_rich_text():
    note, rule = given_rules(PIPE, "loss", "en")
    assert note == "Half of the bore:\nIgnore the wall."
    assert rule.startswith("Friction factor:\n$$\\lambda = ") and "0.0217" in rule and "<" not in rule
    assert given_rules(PIPE, "radius", "en") == (note,)


def test_a_question_names_the_givens_of_its_rules():
    problem = problem_from("""
[given]
w = { unit = "m/s", value = 4, label = "Wind < gale & dry" }
[[step]]
name = "alpha"
formula = "11.6 + 7 * sqrt(w)"
in_units = { w = "m/s" }
formula_given = true
""")
    assert given_rules(problem, "alpha", "en")[-1] == "$w$ — Wind < gale & dry"


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_every_shipped_formula_is_the_same_as_rich_text(lang):
    def formulas(html):
        return set(re.findall(r"<math.*?</math>", str(html), re.DOTALL))

    for problem in map(catalogue.load, catalogue.problem_ids()):
        steps = {name: replace(step, formula_given=True) for name, step in problem.steps.items()}
        problem, last = replace(problem, steps=steps), problem.results[-1]
        text = rich_text("\n\n".join(given_rules(problem, last, lang)), lang)
        _, on_paper = shown_method(Wording(problem, lang), frozenset(), False)[0][list(steps).index(last)]
        assert formulas(on_paper) <= formulas(text), problem.id
        assert "$" not in text and "<code>" not in text, problem.id


def test_moodle_gets_the_given_formula_and_no_other():
    exported = export_problem(PIPE, [{"d": "0.2 m"}], "en").data.decode()
    assert "0.0217" in exported and "Ignore the wall." in exported
    assert "7.531" not in exported and "2.0001" not in exported
