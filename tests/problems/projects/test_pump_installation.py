"""The shipped pump installation, from a manual's row to the motor, against the model-labelled key."""

import pytest

from generators.projects import draw_manual_variant, draw_project_group
from generators.telling_apart import Gap, swap_gap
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


def test_random_variants_tell_the_two_trimmed_efficiencies_apart():
    project = catalogue.load("pump-unit/installation")
    steps = project.stages["impeller-trim"].problem.steps
    runs = [solve_project(project, variant) for variant in draw_project_group(project, 30, 1).variants]
    trimmed = [run["impeller-trim"].values for run in runs if "impeller-trim" in run]
    assert 0 < len(trimmed) < len(runs)
    assert {swap_gap(steps["eta_moody"], steps["eta_rule"], values) for values in trimmed} == {Gap.TOLD_APART}
