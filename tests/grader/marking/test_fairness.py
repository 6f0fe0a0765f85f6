"""Simulated students on every shipped problem."""

from functools import cache

import pytest

from generators.variants import supply_of
from grader.fairness import check_fairness
from problems import catalogue

PROBLEMS = catalogue.problem_ids()


@cache
def variants(problem_id):
    return [variant.given for variant in supply_of(catalogue.load(problem_id), 2, "fairness").take(2)]


@pytest.mark.parametrize("problem_id", PROBLEMS)
def test_rounding_costs_nothing_and_a_slip_or_a_blank_only_itself(problem_id):
    for seed, given in enumerate(variants(problem_id)):
        assert check_fairness(catalogue.load(problem_id), given, seed) == []
