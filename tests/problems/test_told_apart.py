"""The shipped problems give no marks for a wrong method, and hide no formula that a student cannot derive."""

import re

import pytest

from generators.health import GROUP, SAMPLE, check_health
from problems import catalogue
from problems.formulas.nodes import Constant, Number

# Numbers that a student brings unprompted.
EVERYDAY = {0, 0.5, 1, 2, 3, 4, 100, 273, 1000}
# One quantity that a problem asks for twice, by two methods, so that the student sees them agree.
SAME_QUANTITY = {"air-supply/stage-heat": {("q_ts", "q_jacket")}}


def numbers_in(step):
    """Named constants are left out, since every page lists them."""
    nodes = step.formula.node.walk()
    return {abs(node.number) for node in nodes if isinstance(node, Number) and not isinstance(node, Constant)}


def unseen_numbers(problem, name):
    """A rule may be given in words, so an empirical formula is at fault only for numbers that the page lacks."""
    quantities = (*problem.givens.values(), *problem.steps.values())
    texts = (problem.statement, *problem.notes, *(each.note for each in quantities))
    in_words = {float(number) for text in texts for number in re.findall(r"\d+(?:\.\d+)?", text["en"])}
    in_formulas = {number for step in problem.steps.values() if step.formula_given for number in numbers_in(step)}
    return sorted(numbers_in(problem.steps[name]) - in_words - in_formulas - EVERYDAY)


@pytest.mark.parametrize("problem_id", catalogue.problem_ids())
def test_variants_tell_methods_apart(problem_id):
    problem = catalogue.load(problem_id)
    health = check_health(problem)
    swaps = {pair for pair, passes in health.swaps.items() if passes.near > SAMPLE / 2}
    assert swaps == SAME_QUANTITY.get(problem_id, set()), "these results can be swapped"
    faults = [
        f"the slip {slip} passes at {step}"
        for (step, slip), passes in health.slips.items()
        if passes.dealt > GROUP / 5 or passes.same == SAMPLE
    ]
    faults += [f"{name} needs {unseen}" for name in health.unstated if (unseen := unseen_numbers(problem, name))]
    assert not faults, "; ".join(faults)
