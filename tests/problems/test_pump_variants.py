"""Random variants of the two pump courses tell a right method from its rival."""

import pytest

from generators.variants import draw_group
from grader.marking import mark_problem
from problems import catalogue
from problems.solver import solve
from problems.values import read_givens

# A problem, a step, and what a wrong method gives for it in SI.
RIVALS = [
    ("pump-unit/density", "rho", lambda v: v["rho_linear"]),
    ("pump-unit/density", "rho_linear", lambda v: v["rho"]),
    ("pump-unit/impeller-trim", "eta_moody", lambda v: v["eta_rule"]),
    ("pump-unit/impeller-trim", "eta_moody", lambda v: v["eta_D"]),
    ("pump-unit/rough-pipe", "lam_nikuradse", lambda v: v["lam_shifrinson"]),
    ("pump-unit/viscosity-units", "nu_1", lambda v: 7.31e-6 * v["engler_1"]),
    ("pipeline-equipment/manhole-cover-force", "h_pressure", lambda v: v["h_c"]),
    ("pipeline-equipment/npsh-available", "npsh", lambda v: (v["p_in"] - v["p_vapour"]) / (v["rho"] * 9.81)),
    ("pipeline-equipment/pump-head-and-motor-power", "H", lambda v: v["H"] - v["H_suction"]),
    ("pipeline-equipment/pump-head-from-gauges", "H", lambda v: v["H"] - v["dz"]),
    ("pipeline-equipment/viscosity-correction", "k_H", lambda v: 1),
]


def solved_group(problem):
    return [(given, solve(problem, read_givens(problem, given))) for given in draw_group(problem, 30, 1).variants]


def typed(step, value):
    return f"{step.unit.from_si(value):.6f} {step.unit.text}"


@pytest.mark.parametrize(("problem_id", "name", "rival"), RIVALS)
def test_a_rival_method_earns_nothing(problem_id, name, rival):
    problem = catalogue.load(problem_id)
    numbers = [problem.steps[result] for result in problem.results if not problem.steps[result].options]
    for given, values in solved_group(problem):
        answers = {step.name: typed(step, values[step.name]) for step in numbers}
        assert mark_problem(problem, given, answers, "en").steps[name].credit == 1
        answers[name] = typed(problem.steps[name], rival(values))
        assert mark_problem(problem, given, answers, "en").steps[name].credit == 0, given


@pytest.mark.parametrize(
    ("problem_id", "name"),
    [("pipeline-equipment/cavitation-suction-height", "h_vapour"), ("pipeline-equipment/pump-efficiency", "H")],
)
def test_a_head_of_water_may_be_typed_as_a_water_column(problem_id, name):
    problem = catalogue.load(problem_id)
    given, values = solved_group(problem)[0]
    answer = f"{values[name]:.4f} м вод. ст.".replace(".", ",", 1)
    assert mark_problem(problem, given, {name: answer}, "ru").steps[name].credit == 1
