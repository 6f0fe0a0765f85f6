from grader.simulation import Student, scaled, simulate
from tests.grader.marking.papers import problem_of
from tests.support.fairness import check_fairness

ROOT = problem_of("""
given.x = { unit = "m", value = 2 }
step = [
  { name = "a", formula = "pi * x", unit = "m" },
  { name = "b", formula = "sqrt(a * x)", unit = "m" },
  { name = "c", formula = "b * 2", unit = "m" },
]""")


def test_a_student_types_rounded_values_in_the_language_of_the_page():
    assert simulate(ROOT, {}, Student(3, blank=["b"]), "ru", 0) == {"a": "6,28 м", "c": "7,08 м"}
    assert simulate(ROOT, {}, Student(3, carries="full"), "en", 0)["c"] == "7.09 m"
    assert simulate(ROOT, {}, Student(5, usual_constants=True), "en", 0)["a"] == "6.2800 m"


def test_a_student_stops_where_a_slip_leaves_nothing_to_compute():
    assert simulate(ROOT, {}, Student(3, slips={"a": scaled(ROOT.steps["a"], -1)}), "en", 0) == {"a": "-6.28 m"}
    assert simulate(ROOT, {}, Student(3, slips={"a": scaled(ROOT.steps["a"], 1e308)}), "en", 0) == {}


def test_the_check_reports_a_step_that_honest_students_fail():
    # The size is a plain product with π in it, so it cannot be exact for one who takes 3.14.
    problem = problem_of(
        'given.x = { unit = "m", value = 2 }\n'
        'step = [{ name = "a", formula = "(pi - 3.1) * x", unit = "m", kind = "size" }]'
    )
    faults = check_fairness(problem, {}, 1)
    assert {(fault.step, fault.verdict) for fault in faults} == {("a", "wrong")}


def test_only_an_active_power_is_written_in_watts_or_calories():
    problem = problem_of("""
format = 2
given.x = { unit = "kW", value = 2 }
step = [
  { name = "P", formula = "x * 0.8", unit = "kW" },
  { name = "Q", formula = "x * 0.6", unit = "kvar" },
  { name = "S", formula = "x * 1", unit = "kVA" },
]""")
    papers = [simulate(problem, {}, Student(any_units=True), "en", seed) for seed in range(20)]
    units = {name: {paper[name].split()[1] for paper in papers} for name in "PQS"}
    assert units == {"P": {"W", "kW", "kcal/h"}, "Q": {"kvar"}, "S": {"kVA"}}
