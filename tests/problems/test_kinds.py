"""Kinds of value, from an author's file to what is printed. The expected numbers come from outside the engine."""

import cmath
import math
import re

import pytest

from generators.health import check_health
from generators.variants import draw_group
from problems import limits
from problems.errors import FormatError, InputError, SolveError
from problems.presentation.solution import worked_solution
from problems.presentation.statement import statement
from problems.solver import solve
from problems.step_formulas import formula_of
from problems.values import read_givens, read_value, write_value
from problems.values.arrays import Array
from question_bank.own_problems import find_problem
from tests.support.kind_files import KIND_FILES
from tests.support.problem_files import problem_from, solved

EXAMPLES = sorted(KIND_FILES)
MOTION = {"m": "1.7 kg", "b": "0.45 m/s**3", "c": "0.6 m", "omega": "2.4 1/s"}
ODE = {"p": "2", "q": "-3", "b": "9", "y_0": "2", "y_1": "-3"}
CIRCUIT = {"R": "14 ohm", "L": "95 mH", "C": "160 uF"}
GIVENS = """
[variable]
x = {}
u = { unit = "m/s" }
[given]
a = { value = 2 }
d = { unit = "mm", value = 30 }
z = { type = "complex", unit = "ohm", value = "3+4j" }
v = { type = "vector", size = 3, unit = "m", value = [1, 2, 2] }
M = { type = "matrix", size = [2, 2], value = [[1, 2], [3, 4]] }
"""
IN_X = 'type = "formula"\nsymbols = ["x"]'


def example(name):
    return find_problem(str(KIND_FILES[name]))


def solution(name, given):
    problem = example(name)
    return problem, solve(problem, read_givens(problem, given))


def step(formula, keys=""):
    return f'{GIVENS}[[step]]\nname = "y"\nformula = "{formula}"\n{keys}\n'


@pytest.mark.parametrize(
    ("name", "given", "results"),
    [
        (
            "phasors",
            CIRCUIT,
            {"Z": "14+9.950762j ohm", "U_C": "-154.3357-217.1391j V", "P": "2.510358 kW", "pf": "0.8150871"},
        ),
        (
            "motion",
            MOTION,
            {
                "F_y": "-c*m*omega**2*cos(omega*t)",
                "v": "[1.0935 m/s, -1.197192 m/s]",
                "alpha": "-47.59182 deg",
                "power": "0.6086032 W",
            },
        ),
        (
            "vibration",
            {"m_1": "60 kg", "m_2": "14 kg", "k_1": "90 kN/m", "k_2": "24 kN/m"},
            {
                "w": "[51.38494 rad/s, 31.20696 rad/s]",
                "mode": "[1, 2.315315]",
                "X": "[-0.8977456 mm, 0.4830918 mm]",
            },
        ),
        ("ode", ODE, {"roots": "[-3, 1]", "y": "-3*x + 3*exp(x) - 2 + exp(-3*x)", "area": "1.971583"}),
        (
            "measurement",
            {"n": "10", "d_m": "12.0162 mm", "s": "6.442912 um"},
            {"d": "12.0162 ± 0.00460898 mm", "sigma": "[4.431661 um, 11.76225 um]", "share": "4.684356 percent"},
        ),
        (
            "reaction",
            {"metal": "Al", "n": "0.05003336 mol", "T": "22 degC", "p": "98 kPa"},
            {"eq": "4 Al + 6 H2SO4 -> 2 Al2(SO4)3 + 6 H2", "V": "1.879324 L"},
        ),
        (
            "network",
            {
                "H_0": "170 ft",
                "z_1": "85 ft",
                "z_2": "60 ft",
                "r_1": "7.573344 s**2/ft**5",
                "r_2": "29.17392 s**2/ft**5",
            },
            {"H": "116.7204 ft", "Q_1": "2.046565 ft**3/s", "Q_2": "1.394352 ft**3/s"},
        ),
        (
            "survey",
            {"B": "[3954.71 m, 2941.58 m]", "beta": "97.444444 deg", "d": "186.43 m"},
            {"a_AP": "243.650191 deg", "P": "[4135.613 m, 2598.0599 m]"},
        ),
    ],
)
def test_the_examples_give_their_keys(name, given, results):
    problem, values = solution(name, given)
    for result, text in results.items():
        quantity = problem.steps[result]
        figures = quantity.value_kind.figures
        assert figures(values[result]) == pytest.approx(figures(read_value(quantity, text)), rel=3e-6, abs=1e-12)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_dealt_stored_and_shown(name):
    problem = example(name)
    draw = draw_group(problem, 6, 1)
    assert (draw.distinct, problem.warnings) == (6, ())
    for given, lang in zip(draw.variants, ("en", "ru") * 3, strict=True):
        values = solve(problem, read_givens(problem, given))
        for quantity in (*problem.givens.values(), *problem.steps.values()):
            kind, value = quantity.value_kind, values[quantity.name]
            assert kind.rebuilt(kind.parts(value), value) == value
            again = read_value(quantity, write_value(quantity, value))
            assert kind.figures(again) == pytest.approx(kind.figures(value), rel=1e-8)
        shown = repr((statement(problem, given, lang, formulas=True), worked_solution(problem, given, lang)))
        assert "<code>" not in shown, "some LaTeX was not understood"


def test_health_covers_compound_results():
    health = check_health(example("phasors"))
    assert (health.distinct, health.slips) == (30, {})
    assert 8 <= health.spreads["Z"].low < health.spreads["Z"].high < 50


def test_variants_that_differ_only_in_an_angle_are_distinct():
    text = '[given]\nphi = { unit = "deg", from = 0, to = 350, step = 10 }\n[[step]]\nname = "U"\ntype = "phasor"\n'
    assert draw_group(problem_from(text + 'formula = "polar(1, phi)"'), 40, 1).distinct == 36


@pytest.mark.parametrize(
    ("formula", "keys", "result"),
    [
        ("abs(z)", 'unit = "ohm"', "5 ohm"),
        ("z**2 / z", 'unit = "ohm"\ntype = "complex"', "3+4j ohm"),
        ("exp(j * pi / 2)", 'type = "complex"', "0+1j"),
        ("arg(-a + 0 * j)", 'unit = "deg"', "180 deg"),
        ("a", 'type = "complex"', "2+0j"),
        ("norm(v)", 'unit = "m"', "3 m"),
        ("cross(v, [0, 0, 1] [N])", 'unit = "N*m"\ntype = "vector"\nsize = 3', "[2 N*m, -1 N*m, 0 N*m]"),
        ("cross([1, 0], [0, a])", "", "2"),
        ("(M * inv(M) - transpose(M))[1, 2]", "", "-3"),
        ("adj(M)", 'type = "matrix"\nsize = [2, 2]', "[[4, -2], [-3, 1]]"),
        ("adj([[d, d], [d, d]])[1, 2]", 'unit = "mm"', "-30 mm"),
        ("roots((x - 1)**3 * x, x)", 'type = "set"', "[0, 1, 1, 1]"),
        ("real_roots(x**3 == 8, x)", 'type = "set"', "[2]"),
        ("min(positive(set(-1, 3, a)))", "", "2"),
        ("integrate(3 * sqrt(x), x, 0, a**2)", "", "16"),
        ("at(diff(x**3, x, 2), x, a)", "", "12"),
        ("solve(a * x + 1 == 4, x)", "", "1.5"),
        ("factor(x**2 - a**2)", IN_X, "(x - 2)*(x + 2)"),
        ("0.45 * a * x - lg(x)", 'type = "formula"\nsymbols = ["x", "a"]', "0.45*a*x - log10(x)"),
        ("solve(g * d == u**2 / 2, u)", 'type = "formula"\nunit = "m/s"\nsymbols = ["g", "d"]', "sqrt(2)*sqrt(d*g)"),
        ("Fe^3+ + I^- -> Fe^2+ + I2", 'type = "reaction"', "2 Fe^3+ + 2 I^- -> 2 Fe^2+ + I2"),
    ],
)
def test_operations(formula, keys, result):
    assert solved(step(formula, keys))["y"] == result


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("cot(pi / 6)", math.sqrt(3)),
        ("sign(-d)", -1),
        ("mod(-1, 3)", 2),
        ("erf(erfinv(0.3))", 0.3),
        ("besselj(0, 1)", 0.7651976866),
        ("bessely(1, 1)", -0.7812128213),
        ("besseli(1, 1)", 0.5651591040),
        ("besselk(0, 1)", 0.4210244382),
        ("normal_inv(0.975)", 1.959963985),
        ("student_inv(0.025, 4)", -2.776445105),
        ("student_inv(0.5, 4)", 0),
        ("student_cdf(1, 1)", 0.75),
        ("chi2_inv(0.95, 2)", -2 * math.log(0.05)),
    ],
)
def test_functions(formula, value):
    assert float(solved(step(formula))["y"]) == pytest.approx(value, rel=1e-8)


@pytest.mark.parametrize(("unit", "written", "si"), [("deg", "5 [arcsec]", 2.424068e-5), ("degC", "0.2 [K]", 0.2)])
def test_an_absolute_tolerance_may_have_its_own_unit(unit, written, si):
    problem = problem_from(step(f"9 [{unit}]", f'unit = "{unit}"\nabsolute_tolerance = "{written}"'))
    assert problem.steps["y"].absolute_tolerance == pytest.approx(si)


def test_a_file_keeps_its_own_names():
    text = '[given]\nj = { value = 2 }\nsign = { value = 3 }\n[function.erf]\nof = ["x"]\nformula = "x + 1"\n'
    assert solved(text + '[[step]]\nname = "re"\nformula = "erf(j) * sign * sign(j)"') == {"re": "9"}


@pytest.mark.parametrize(
    ("formula", "keys", "cause"),
    [
        ("z", 'unit = "ohm"', "gives a complex number in Ω, but Ω is needed"),
        ("z + d", 'type = "complex"', "cannot be added"),
        ("v", 'type = "vector"\nsize = 2\nunit = "m"', "a vector of 2"),
        ("v * v", "", "does not work on"),
        ("v[4]", "", "no such part"),
        ("v.w", "", "unknown component"),
        ("[a, d]", 'type = "vector"\nsize = 2', "cannot be added"),
        ("1 if z > 0 else 2", "", "real number is needed"),
        ("a ± d", 'type = "measurement"', "cannot be added"),
        ("d", 'unit = "mm"\nabsolute_tolerance = "2 [s]"', "is needed"),
        ("d", 'unit = "mm"\nabsolute_tolerance = "d / 100"', "must be a fixed amount"),
        ("9 [degC]", 'unit = "degC"\nabsolute_tolerance = "0.2 [degC]"', "must be a fixed amount"),
        ("a | a", 'type = "measurement"', "cannot read"),
        ("a * x", "", "“x” has no value here"),
        ("diff(d * u, u)", 'type = "formula"\nsymbols = ["d", "u"]', "the formula gives m"),
        ("diff(a, a)", "", "from [variable]"),
        ("x", 'type = "formula"\nsymbols = ["x", "v"]', "not a real number"),
        ("x", IN_X + "\nformula_given = true", "cannot be given"),
        ("a", "ask_formula = true", "no formula that a student could type"),
        ("z", 'kind = "complex"', 'write type = "complex"'),
        ("a", 'direction = { positive = "up", negative = "вверх" }', "both directions"),
        ("2 H2 + 2 O2 -> H2O", 'type = "reaction"', "not balanced"),
        ("C + O2 -> CO + CO2", 'type = "reaction"', "just one way"),
    ],
)
def test_a_fault_is_named_on_load(formula, keys, cause):
    with pytest.raises(FormatError, match=re.escape(cause)):
        problem_from(step(formula, keys))


@pytest.mark.parametrize(
    ("formula", "keys", "cause"),
    [
        ("roots(x**2 + a, x)", 'type = "set"', "some roots are complex"),
        ("roots(sin(x), x)", 'type = "set"', "needs a polynomial"),
        ("det(inv([[1, a], [a, 4]]))", "", "singular"),
        ("solve(x**2 == a, x)", "", "no single answer"),
        ("(a * x)**(10**10**10)", IN_X, "too large or too hard"),
        ("integrate(1 / x, x, 0, 1)", "", "does not settle"),
        ("ceil(x)", IN_X, "only in arithmetic"),
    ],
)
def test_a_fault_is_named_on_solving(formula, keys, cause):
    with pytest.raises(SolveError, match=cause):
        solved(step(formula, keys))


def test_algebra_is_given_up_past_its_bound(monkeypatch):
    monkeypatch.setattr(limits, "ALGEBRA_CALLS", 20_000)
    with pytest.raises(SolveError, match="too large or too hard"):
        solved(step("expand((x + sin(x) + cos(x) + exp(x) + ln(x) + 1)**90)", IN_X))


@pytest.mark.parametrize(
    "given", [{"v": "[1 m, 2 m]"}, {"v": "1 m"}, {"M": "[[1], [2]]"}, {"z": "3+4j V"}, {"z": "j4"}]
)
def test_a_given_of_the_wrong_shape_is_refused(given):
    with pytest.raises(InputError, match=f"^{next(iter(given))} = "):
        solved(step("a"), **given)


def test_later_steps_follow_another_formula():
    problem, values = solution("motion", MOTION)
    values["v_y"] = read_value(problem.steps["v_y"], "c*omega*sin(omega*t)")
    values["F_y"] = problem.steps["F_y"].formula.compute(values)
    assert problem.steps["F_1"].formula.compute(values).nested() == pytest.approx([4.131, -3.264844])
    assert isinstance(values["v"], Array)


@pytest.mark.parametrize(("text", "holds"), [("exp(x) - 3*x - 2", True), ("-3*x - 2.01", False), ("ln(-x)", False)])
def test_any_solution_of_the_equation_is_accepted(text, holds):
    problem, values = solution("ode", ODE)
    particular = problem.steps["y_p"]
    assert particular.accept.holds({**values, "y_p": read_value(particular, text)}) is holds


def test_a_key_that_fails_its_own_equation_is_never_dealt(monkeypatch):
    monkeypatch.setattr("generators.candidates._HOPELESS", 3)
    with pytest.raises(SolveError, match="does not meet its “accept”"):
        draw_group(problem_from(step("exp(a * x)", IN_X + '\naccept = "diff(y, x) == y"')), 1, 0)


SYSTEM = '[system.s]\nunknowns = ["p", "q"]\n{}\n[[step]]\nname = "#"\nfor_each = ["p", "q"]\nsystem = "s"\n'


def test_systems_that_are_complex_or_not_linear():
    found = solved(SYSTEM.format('equations = ["p + j * q == 2", "p == q"]') + 'type = "complex"')
    assert cmath.isclose(complex(found["p"]), 1 - 1j)
    circle = 'equations = ["p**2 + q**2 == 25", "p - q == 1"]\n'
    assert solved(SYSTEM.format(circle + "start = { p = -9, q = -1 }")) == {"p": "-3", "q": "-4"}
    with pytest.raises(FormatError, match="give “start”"):
        problem_from(SYSTEM.format(circle))
    with pytest.raises(SolveError, match="no solution near"):
        solved(SYSTEM.format(circle.replace("25", "-1") + "start = { p = 1, q = 1 }"))


@pytest.mark.parametrize(
    ("formula", "keys", "shown"),
    [
        (
            "-5.77 [kN]",
            'unit = "kN"\ndirection = { positive = "tension", negative = "compression" }',
            "5,77 кН (сжатие)",
        ),
        ("2.5", "significant_digits = 3", "2,50"),
        ("1234", "significant_digits = 2", "1,2·10³"),
        ("9.8331 ± 0.0996", 'type = "measurement"', "9,83 ± 0,10"),
        ("1.6021e-19 ± 3.1e-22", 'type = "measurement"', "(1,6021 ± 0,0031)·10⁻¹⁹"),
        ("z", 'type = "phasor"\nunit = "ohm"', "5∠53,13° Ом"),
        ("59.99999 [deg]", 'type = "dms"\nunit = "deg"', "60°00′00″"),
        ("4135.613", "tolerance = 0\nabsolute_tolerance = 0.02", "4135,613"),
    ],
)
def test_how_a_result_is_shown(formula, keys, shown):
    [worked] = worked_solution(problem_from("format = 2" + step(formula, keys)), {}, "ru").steps
    assert worked.value.replace("\u00a0", " ") == shown


def test_a_paper_does_not_show_a_formula_that_it_asks_for():
    def rules(name, given):
        return [str(label) for label, _ in statement(example(name), given, "en", formulas=True).method]

    assert rules("motion", MOTION) == ["v", "F_1", "alpha", "power"]
    assert rules("phasors", CIRCUIT)[0] == "X_C"


def test_the_formula_of_a_step_is_in_the_letters_of_the_paper():
    hidden = '[[step]]\nname = "h"\nunit = "m"\nformula = "a * d"\nhidden = true\n'
    problem = problem_from(step("sqrt(g * h)", 'unit = "m/s"') + hidden)
    formula = formula_of(problem, problem.steps["y"])
    assert {name: letter.unit.text for name, letter in formula.letters.items()} == {"g": "m/s**2", "a": "", "d": "mm"}
    assert (formula.tree.compile()({"g": 2, "a": 4, "d": 8}), formula.has_dimensions) == (8, True)

    problem = problem_from(step("3 * d**0.8", 'unit = "kW"\nin_units = { d = "cm" }'))
    formula = formula_of(problem, problem.steps["y"])
    assert (formula.result_unit.text, formula.has_dimensions) == ("kW", False)
    assert formula.letters["d"].source.compile()({"d": 0.03}) == pytest.approx(3)

    problem, values = solution("motion", MOTION)
    letters = formula_of(problem, problem.steps["v_y"], values).letters
    assert (letters["omega"].latex.en, letters["t"].source, letters["t"].is_positive) == (r"\omega", None, True)
