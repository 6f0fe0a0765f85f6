"""The shipped pump installation, from a manual's row to the motor, against the model-labelled key."""

import pytest

from generators.projects import draw_manual_variant
from problems.projects import catalogue
from problems.projects.running import solve_project
from problems.values import write_values
from tests.problems.test_cases import CASES, quantity


@pytest.mark.parametrize("number", [1, 28, 49])  # throttled; viscous and trimmed; thin and trimmed
def test_the_chain_reaches_the_keys_results(number):
    project = catalogue.load("pump-unit/installation")
    solved = solve_project(project, draw_manual_variant(project, number, 0))
    keys = {case["problem"]: case["expect"] for case in CASES if case["case"] == f"variant-{number}"}
    stages = {name: stage.problem for name, stage in project.stages.items() if stage.problem.id in keys}
    assert solved.keys() == stages.keys()
    for stage, problem in stages.items():
        results = write_values(problem, solved[stage].values, problem.results)
        for name, wanted in keys[problem.id].items():
            if problem.steps[name].options:
                assert results[name] == wanted, (stage, name)
            else:
                expected = quantity(wanted)
                assert quantity(results[name]).m_as(expected.units) == pytest.approx(expected.m, rel=1e-3), name
