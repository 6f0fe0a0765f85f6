"""The solver against an independent, model-labelled key: the manuals' worked examples and further cases."""

import json
from pathlib import Path

import pytest

from problems import catalogue
from problems.solver import solve
from problems.units import registry
from problems.values import read_givens, write_values

CASES = [
    json.loads(line)
    for path in sorted(Path(__file__).with_name("cases").glob("*.jsonl"))
    for line in path.read_text("utf-8").splitlines()
]
# The course of examples has its key in `test_examples.py`.
FROM_MANUALS = [problem_id for problem_id in catalogue.problem_ids() if not problem_id.startswith("examples/")]


def quantity(value):
    number, _, unit = value.partition(" ")
    return registry().Quantity(float(number), unit)


@pytest.mark.parametrize("problem_id", FROM_MANUALS)
def test_solver_agrees_with_the_key(problem_id):
    problem = catalogue.load(problem_id)
    cases = [case for case in CASES if case["problem"] == problem_id]
    assert cases
    for case in cases:
        results = write_values(problem, solve(problem, read_givens(problem, case["given"])), problem.results)
        for name, wanted in case["expect"].items():
            if problem.steps[name].options:
                assert results[name] == wanted, (case["case"], name)
                continue
            expected = quantity(wanted)
            close = pytest.approx(expected.magnitude, rel=case["rtol"], abs=0.05 if wanted.endswith("degC") else 1e-12)
            assert quantity(results[name]).to(expected.units).magnitude == close, (case["case"], name)


def test_the_listing_names_what_the_loaded_problems_have():
    for entry in catalogue.entries():
        problem = catalogue.load(entry.id)
        assert (entry.given, set(entry.results)) == (tuple(problem.givens), set(problem.results))
