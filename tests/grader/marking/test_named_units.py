"""A right answer keeps its mark when the student's unit names what is counted."""

import pytest

from grader.marking import mark_problem
from grader.marking.paper import reference
from problems import catalogue
from tests.grader.marking.papers import variants


@pytest.mark.parametrize(
    ("problem_id", "name", "unit", "size_in_si"),
    [
        ("plant-design/capital-cost-scaling", "capital", "млн руб.", 1),
        ("plant-design/capital-cost-scaling", "capital", "million roubles", 1),
        ("plant-design/impeller-head", "head", "м вод. ст.", 1),
        ("plant-design/pump-operating-point", "head_parallel", "м вод. ст.", 1),
        ("plant-design/gas-compression", "work_iso", "kJ/kg of gas", 1000),
        ("food-processes/dryer-balance", "delta", "kJ/kg moisture", 1000),
        ("food-processes/dryer-balance", "delta", "кДж/кг исп. влаги", 1000),
        ("food-processes/dryer-air", "x_0", "kg water/kg dry air", 1),
        ("food-processes/dryer-air", "x_0", "кг пара/кг сух. воздуха", 1),
    ],
)
def test_a_named_unit_is_read(problem_id, name, unit, size_in_si):
    problem, given = catalogue.load(problem_id), variants(problem_id)[0]
    typed = f"{reference(problem, given)[name] / size_in_si:.5g} {unit}"
    assert mark_problem(problem, given, {name: typed}, "ru").steps[name].verdict == "correct"
