"""The slips that came with format 2, each worked out apart from the rules."""

import math

import pytest

from grader.marking import mark_problem
from tests.grader.marking.papers import problem_of

GIVENS = """
[given]
F = { unit = "N", value = 730 }
phi = { unit = "deg", value = 35 }
P = { unit = "kW", value = 17 }
eta = { value = 0.83 }
eta_2 = { value = 0.91 }
t = { unit = "degF", value = 140 }
t_2 = { unit = "degF", value = 65 }
R = { unit = "ohm", value = 19 }
I = { unit = "A", value = 7 }
"""
SIN, COS = math.sin(math.radians(35)), math.cos(math.radians(35))


def problem_with(steps, version=2, voltage="Line voltage"):
    return problem_of(
        f'format = {version}\nstep = [{steps}]\n{GIVENS}U = {{ unit = "V", value = 400, label = "{voltage}" }}'
    )


def mistake_of(formula, unit, number, **options):
    problem = problem_with(f'{{ name = "y", formula = "{formula}", unit = "{unit}" }}', **options)
    typed = {"degR": "°R"}.get(unit, unit)
    mark = mark_problem(problem, {}, {"y": f"{number:.4g} {typed}"}, "en").steps["y"]
    assert (mark.verdict, "{" in mark.feedback.en + mark.feedback.ru) == ("wrong", False)
    return mark.mistake


@pytest.mark.parametrize(
    ("mistake", "formula", "unit", "number"),
    [
        ("sine-cosine", "F * cos(phi)", "N", 730 * SIN),
        ("sine-cosine", "F * (cos(phi) + 0.3 * sin(phi))", "N", 730 * (SIN + 0.3 * COS)),
        ("sine-cosine", "acos(eta)", "deg", math.degrees(math.asin(0.83))),
        ("efficiency", "P / eta", "kW", 17 * 0.83),
        ("efficiency", "P * eta", "kW", 17 / 0.83),
        ("efficiency", "P / eta / eta_2", "kW", 17 * 0.83 * 0.91),
        ("fahrenheit-rankine", "kelvin(t) / kelvin(t_2)", "", 140 / 65),
        ("fahrenheit-rankine", "kelvin(t) * 1.3", "degR", 140 * 1.3),
        ("line-phase", "U / sqrt(3)", "V", 400),
        ("line-phase", "U**2 / R", "W", 400**2 / 3 / 19),
        ("peak-rms", "U / R", "A", 400 * math.sqrt(2) / 19),
        ("peak-rms", "U * I", "W", 400 * 7 * 2),
    ],
)
def test_a_slip_is_named_by_its_number(mistake, formula, unit, number):
    assert mistake_of(formula, unit, number) == mistake


@pytest.mark.parametrize("factor", [math.sqrt(2), math.sqrt(3)])
def test_direct_current_has_no_peak_and_no_phases(factor):
    assert mistake_of("U / R", "A", 400 * factor / 19, voltage="Battery") is None


def test_an_older_file_keeps_its_names_and_gains_only_those_it_lacked():
    assert mistake_of("P / eta", "kW", 17 * 0.83, version=1) == "inverted"
    assert mistake_of("F * cos(phi)", "N", 730 * SIN, version=1) == "sine-cosine"


@pytest.mark.parametrize(("version", "mistake"), [(1, "misread-given"), (2, "sine-cosine")])
def test_a_newer_slip_in_a_hidden_step_renames_nothing_in_an_older_file(version, mistake):
    steps = """{ name = "X", formula = "F * cos(phi)", unit = "N", hidden = true },
    { name = "a", formula = "X + 100 [N]", unit = "N" }, { name = "b", formula = "X + 250 [N]", unit = "N" }"""
    answers = {"a": f"{730 * SIN + 100:.4g} N", "b": f"{730 * SIN + 250:.4g} N"}
    result = mark_problem(problem_with(steps, version), {}, answers, "en")
    assert (result.score, result.steps["a"].mistake) == (0.5, mistake)
