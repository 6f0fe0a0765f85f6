"""Where a zero stops being believable, and where a small difference stops being checked digit by digit."""

import pytest

from grader.marking import mark_problem
from tests.grader.marking.papers import not_correct, problem_of


@pytest.mark.parametrize(
    ("kind", "right", "typed", "follows"),
    [
        ("count", 3, 0, True),
        ("count", 4, 0, False),
        ("ordinary", 2, 0, False),
        ("ordinary", 0, 1, True),
        ("ordinary", 9, 1, True),
        ("ordinary", 11, 1, False),
        ("ordinary", 1000, 1, True),
    ],
)
def test_a_zero_or_a_one_is_carried_on_only_if_a_slip_could_give_it(kind, right, typed, follows):
    declared = 'kind = "count",' if kind == "count" else ""
    problem = problem_of(f"""
    step = [{{ name = "n", {declared} formula = "x" }}, {{ name = "y", formula = "n + 17" }}]
    given.x = {{ value = {right} }}
    """)
    result = mark_problem(problem, {}, {"n": str(typed), "y": str(typed + 17)}, "en")
    assert result.steps["y"].verdict == ("follow_through" if follows else "wrong")
    assert result.junk == (set() if follows else {"n"})


DROP = problem_of("""
step = [
  { name = "h_1", formula = "a", unit = "kJ/kg" },
  { name = "h_2", formula = "b", unit = "kJ/kg" },
  { name = "F", formula = "f", unit = "N" },
  { name = "drop", formula = "(h_1 - h_2) * F / f", unit = "kJ/kg" },
]
[given]
a = { unit = "kJ/kg", value = 701.49 }
b = { unit = "kJ/kg", value = 690.13 }
f = { unit = "N", value = 98.0665 }
""")


@pytest.mark.parametrize(
    ("typed", "others"),
    [
        ({}, {"drop"}),
        ({"F": "10.000 kgf"}, {"drop"}),
        ({"h_2": "164.835 kcal/kg"}, set()),
    ],
)
def test_a_difference_may_fall_between_only_if_its_terms_need_a_rounded_factor(typed, others):
    # Honest digits give 10.87 or 11.36. With 4.19 J to the calorie, anything near them may come out.
    answers = {"h_1": "701 kJ/kg", "h_2": "690.13 kJ/kg", "F": "98.0665 N", "drop": "11.11 kJ/kg"} | typed
    assert not_correct(mark_problem(DROP, {}, answers, "en")).keys() == others
