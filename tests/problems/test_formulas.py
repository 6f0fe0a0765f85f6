import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from problems.errors import FormatError, InputError, SolveError
from problems.units import Kind, parse_unit
from tests.support.problem_files import problem_from, solved

GIVENS = """
[given]
d = { unit = "mm", value = 200 }
v = { unit = "m/s", value = 3 }
t = { unit = "degC", value = 27 }
E = { value = 2 }
lambda = { value = 5 }
site = { options = { inside = "Inside", outside = "Outside" }, value = "inside" }

[table.sizes]
columns = [{ name = "d", unit = "mm" }, { name = "p", unit = "kPa", scale = "log" }]
rows = [[100, 1], [150, "-"], [300, 100], [400, 1000]]

[function.area]
of = ["x"]
formula = "pi * x**2 / 4"
"""


def step(formula, unit=""):
    return f'{GIVENS}\n[[step]]\nname = "y"\nunit = "{unit}"\nformula = {json.dumps(formula, ensure_ascii=False)}\n'


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("v * area(d)", "L/s", 30 * math.pi),
        ("v^2 / (2 * g)", "m", 9 / 19.62),
        ("E * lambda - -1", "", 11),
        ("kelvin(t) * 2", "K", 600.3),
        ("celsius(t) + 273 [K]", "K", 300),
        ("t - (-5 [degC])", "delta_degC", 32),
        ("(number(d, [cm]) + 1) [kg]", "g", 21000),
        ("sin(30 [degree])", "percent", 50),
        ("ceil(d * 3, 0.2 [m])", "m", 0.6),
        ("round(2.5) + floor(1.9)", "", 4),
        ("1 if site in ('outside', 'inside') and not 1 < E <= 1.5 else 0", "", 1),
        ("max(d, 0, 0.25 [m])", "mm", 250),
        ("interpolate(sizes.p, sizes.d, d)", "kPa", 10),
        ("interpolate(sizes.d, sizes.p, 10 [kPa])", "mm", 200),
        ("next_size(sizes.d, d)", "mm", 300),
        ("next_size(sizes.d, 0.1 [m] * 3)", "mm", 300),
        ("nearest_size(sizes.d, d)", "mm", 150),
        ("lookup(sizes.p, sizes.d > 120 [mm])", "kPa", 100),
        ("lookup(sizes.p, sizes.d > 1 [m], 0)", "kPa", 0),
        ("1 [kcal]", "J", 4186.8),
    ],
)
def test_formula_gives(formula, unit, expected):
    assert float(solved(step(formula, unit))["y"].split()[0]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "unit", "cause"),
    [
        ("v * d", "m/s", "the formula gives m²/s, but m/s is needed"),
        ("v + d", "m/s", "m/s cannot be added to or compared with mm"),
        ("d * 1 [J]", "kN*m", "the formula gives N·m², but kN·m is needed"),
        ("1 [W] / d / 1 [K]", "", "the formula gives W/(m·K), but a plain number is needed"),
        ("1 [kg] / d ** 3", "Pa", "the formula gives kg/m³, but Pa is needed"),
        ("vd", "", "did you mean “v*d”?"),
        ("\N{CYRILLIC CAPITAL LETTER IE}", "", "only looks like “E”"),
        ("ln(d)", "", "mm stands where a plain number is needed"),
        ("d ** E", "m", "only a plain number can be raised"),
        ("lamda", "", "did you mean “lambda”?"),
        ("sizes.q", "", "unknown column “q”"),
        ("sizes.d", "m", "say which row"),
        ("2 * t", "K", "write kelvin(t) or celsius(t)"),
        ("t + 15 [degC]", "K", "temperature rise"),
        ("1,5 * E", "", "decimals with a point"),
        ("2 E", "", "cannot read"),
        ("log(E)", "", "write ln"),
        ("sqrt(E, E)", "", "sqrt has 2 arguments"),
        ("1 if site == 'indoor' else 2", "", "never equal"),
        ("2 [parrot]", "", "not a known unit"),
        ("y + 1", "", "step.y: these depend on one another in a circle: y → y"),
        ("__import__('os')", "", "unknown function"),
        ("E.__class__", "", "unknown table"),
        ("[x for x in (1, 2)]", "", "cannot read"),
        ("-" * 500 + "1", "", "levels of nesting"),
        ("1+" * 1500 + "1", "", "characters in a formula"),
        ("area(" * 3 + "1" + ")" * 3 + " [m**9**9**9]", "", "not a known unit"),
    ],
)
def test_an_error_names_the_file_the_step_and_the_cause(formula, unit, cause):
    with pytest.raises(FormatError) as caught:
        problem_from(step(formula, unit))
    assert str(caught.value).startswith("problems/problem.toml: step")
    assert cause in str(caught.value)
    assert caught.value.message("ru") != caught.value.message("en")


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("1 / (E - 2)", "division by zero"),
        ("(-E) ** 0.5", "undefined"),
        ("9 ** 9 ** 9 ** 9", "too large"),
        ("interpolate(sizes.p, sizes.d, d * 9) / 1 [Pa]", "has no entry"),
    ],
)
def test_a_step_that_cannot_be_computed_says_why(formula, cause):
    with pytest.raises(SolveError, match=cause):
        solved(step(formula))


def test_functions_that_double_in_size_are_refused_quickly():
    doubling = "".join(f'[function.f{i + 1}]\nof = ["x"]\nformula = "f{i}(f{i}(x))"\n' for i in range(30))
    with pytest.raises(FormatError, match="more than"):
        problem_from(step("f30(1)") + '[function.f0]\nof = ["x"]\nformula = "x + x"\n' + doubling)


PIECES = [
    "d",
    "v",
    "t",
    "E",
    "site",
    "'inside'",
    "sizes.d",
    "sizes.p",
    "0",
    "2",
    "1e308",
    "[m]",
    "[degC]",
    "(",
    ")",
    ",",
]
PIECES += ["+", "-", "*", "/", "**", "<", "==", " if ", " else ", " and ", " not ", " in ", ".", "\x00", "lambda"]
PIECES += ["area(", "max(", "ceil(", "lookup(", "interpolate(", "next_size(", "number(", "kelvin(", "sqrt("]


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=9).map("".join))
def test_any_text_is_solved_or_refused_with_a_cause(formula):
    try:
        assert math.isfinite(float(solved(step(formula))["y"]))
    except InputError as error:
        assert error.message("ru")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("degC", Kind.TEMPERATURE),
        ("delta_degC", Kind.DIFFERENCE),
        ("1/min", Kind.ROTATION),
        ("rpm", Kind.ROTATION),
        ("rad/s", Kind.ANGULAR_SPEED),
        ("degree", Kind.ANGLE),
        ("%", Kind.PERCENT),
        ("N*m", Kind.TORQUE),
        ("J", Kind.ORDINARY),
    ],
)
def test_a_unit_implies_its_kind(text, kind):
    assert parse_unit(text).kind is kind


def test_rpm_counts_turns_and_not_radians():
    assert parse_unit("rpm").to_si(1200) == pytest.approx(20)
