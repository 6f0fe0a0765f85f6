import pytest

from app.papers.kinds.openings import shown_values
from generators.projects import draw_project_group
from grader.marking import mark_problem
from grader.projects import Run
from grader.simulation import Student, simulate
from problems.numbers import round_to_digits
from problems.projects import catalogue
from problems.values import write_values


def digits_of(problem, name, value):
    number = problem.givens[name].unit.from_si(value)
    return next(digits for digits in range(1, 17) if round_to_digits(number, digits) == pytest.approx(number, 1e-12))


@pytest.mark.parametrize("project_id", [entry.id for entry in catalogue.entries()])
def test_supplied_values_are_shown_short_and_still_give_full_marks(project_id):
    project = catalogue.load(project_id)
    run, digits = Run(project, draw_project_group(project, 1, 1).variants[0]), []
    for stage in project.stages.values():
        if not (opening := run.open(stage)):
            run.skip(stage)
            continue
        problem = stage.problem
        shown = shown_values(problem, opening)
        digits += [digits_of(problem, name, shown[name]) for name in opening.own if not problem.givens[name].is_exact]
        typed = simulate(problem, write_values(problem, shown, problem.givens), Student(digits=4), "en", seed=0)
        assert mark_problem(problem, opening.given, typed, "en", own_givens=opening.own).score == 1, stage.name
        run.hand_in(stage, opening, {}, {})
    assert sum(count <= 4 for count in digits) >= len(digits) / 4
