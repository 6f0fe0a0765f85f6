import math
import re
from xml.etree import ElementTree

import pytest

from generators.variants import draw_group
from problems import catalogue
from problems.formulas.nodes import Arithmetic, Branch, Call, WithUnit
from problems.numbers import format_number
from problems.presentation.latex import Printer
from problems.presentation.markup import rich_text
from problems.presentation.solution import worked_solution
from problems.presentation.statement import statement
from problems.presentation.wording import Wording
from problems.presentation.working import is_compound
from problems.presets import presets
from problems.solver import solve
from problems.units import Kind
from problems.values import read_givens
from tests.support.calculator import key_in, sides
from tests.support.look import as_text
from tests.support.problem_files import problem_from

STEAM = "plant-design/steam-pipe-insulation"


def steam_variant():
    control_work = next(preset for preset in presets("plant-design") if preset.id.endswith("/control-work"))
    return control_work.variants[2].given


@pytest.mark.parametrize("problem_id", catalogue.problem_ids())
def test_every_shipped_problem_renders(problem_id):
    problem = catalogue.load(problem_id)
    given = draw_group(problem, 1, seed=1).variants[0]
    for lang in ("en", "ru"):
        page, solution = statement(problem, given, lang, formulas=True), worked_solution(problem, given, lang)
        assert "<code>" not in repr((page, solution)), "some LaTeX could not be converted"
        assert " style=" not in repr((page.given_method, page.method, solution.steps)), (
            "the pages' policy would block it"
        )
        assert not re.search(r"\{\w+\}", page.body)
        assert {field.name for field in page.fields} == {*problem.results, *problem.choices}
        for svg in filter(None, [page.figure, *(plot.svg for plot in solution.plots)]):
            assert ElementTree.fromstring(svg).tag.endswith("svg")


@pytest.mark.parametrize("problem_id", catalogue.problem_ids())
def test_a_substitution_gives_its_result_on_a_calculator(problem_id):
    problem = catalogue.load(problem_id)
    given = draw_group(problem, 1, seed=1).variants[0]
    values = solve(problem, read_givens(problem, given))
    for worked in worked_solution(problem, given, "en").steps:
        step = problem.steps[worked.name]
        node = step.formula.node
        while isinstance(node, Branch):
            node = node.then if node.condition.compile()(values) else node.otherwise
        if isinstance(node, Arithmetic | Call | WithUnit) and not (step.value_kind.is_compound or is_compound(node)):
            _, substitution, *in_another_unit = sides(worked.lines[-1])
            unit, value = step.unit, values[step.name]
            result = value if unit.kind in (Kind.PERCENT, Kind.ANGLE) else unit.from_si(value)
            wanted = key_in(in_another_unit[0]) if in_another_unit else result
            assert math.isclose(key_in(substitution), wanted, rel_tol=0.005, abs_tol=1e-9), step.name


@pytest.mark.parametrize(
    ("a", "b", "unit", "lines"),
    [
        ("300 rpm", "2 J", "W", ["a = 300 rpm = 5 1/s", "y=5s^(−1)⋅2J"]),
        ("3 m**3/s", "2000 Pa", "kW", ["y=3m³/s⋅2000Pa=6000W"]),
        ("50 Hz", "20 mH", "ohm", ["b = 20 mH = 0.02 H", "y=50Hz⋅0.02H"]),
        ("3 kcal/kg", "2 kg/h", "kcal/h", ["y=3kcal/kg⋅2kg/h"]),
    ],
)
def test_only_the_conversions_that_are_needed_are_shown(a, b, unit, lines):
    given = {"a": a, "b": b}
    givens = "".join(f'{name} = {{ value = 1, unit = "{text.split()[1]}" }}\n' for name, text in given.items())
    problem = problem_from(f'[given]\n{givens}[[step]]\nname = "y"\nformula = "a * b"\nunit = "{unit}"')
    [step] = worked_solution(problem, given, "en").steps
    assert [" ".join(as_text(line).split()) for line in step.lines[1:]] == lines


def test_the_examples_angles_are_substituted_in_degrees_minutes_and_seconds():
    given = {"X_A": "0 m", "Y_A": "0 m", "X_B": "-3 m", "Y_B": "4 m", "beta": "97.5 deg", "d": "100 m", "z": "86 deg"}
    steps = {step.name: step for step in worked_solution(catalogue.load("examples/polar-survey"), given, "en").steps}
    [substitution] = map(as_text, steps["a_AP"].lines[1:])
    assert "126°52′12″+97°30′00″" in substitution


def test_an_empirical_formula_shows_its_conversions():
    problem = catalogue.load("plant-design/pump-suction-height")
    given = draw_group(problem, 1, seed=1).variants[0] | {"flow": "94 m**3/h", "speed": "2900 1/min"}
    [step] = [step for step in worked_solution(problem, given, "en").steps if step.name == "h_cav"]
    conversions, substitution = (" ".join(as_text(line).split()) for line in step.lines[-2:])
    assert conversions == "Q = 94 m³/h = 0.026111 m³/s; n = 2900 rpm = 48.333 1/s"
    assert "0.026111⋅48.333^(2)" in substitution


def test_a_long_catalogue_keeps_the_rows_for_the_given_speed():
    problem = catalogue.load("pipeline-equipment/fan-motor-selection")
    for given in draw_group(problem, 8, seed=1).variants:
        page, values = statement(problem, given, "en"), solve(problem, read_givens(problem, given))
        motors = page.tables[-1].rows
        assert {row[2] for row in motors} == {given["n"].split()[0]}
        assert {row[1] for row in motors} == {"V", "VAO"}, "the series is the student's choice"
        assert [label for _, label in page.fields[-1].options] == [row[0] for row in motors]
        assert values["motor"] in dict(page.fields[-1].options)


def test_a_row_is_the_students_own_only_if_a_given_names_it():
    mixer = catalogue.load("food-processes/mixer-horizontal-blades")
    [shapes] = statement(mixer, draw_group(mixer, 1, seed=1).variants[0] | {"z": "1"}, "en").tables
    assert (shapes.rows[0][0], shapes.own_rows) == ("1", [])
    page = statement(catalogue.load(STEAM), steam_variant(), "en")
    [row] = [row for table in page.tables for row in table.own_rows]
    assert row[0] in [given.value for given in page.givens]


def test_a_statement_shows_the_givens_and_no_result():
    problem = catalogue.load(STEAM)
    page = repr(statement(problem, steam_variant(), "ru"))
    values = [step.value.split()[0] for step in worked_solution(problem, steam_variant(), "ru").steps]
    assert "290" in page
    assert not [value for value in values if len(value) > 4 and value in page]


def test_a_small_difference_is_substituted_with_enough_digits():
    steps = {step.name: step for step in worked_solution(catalogue.load(STEAM), steam_variant(), "en").steps}
    assert steps["h_in"].value.startswith("718.8")
    assert "718.7" in steps["q_l"].lines[-1]


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("m * c * a", r"m \cdot c \cdot a"),
        ("m - (c - a)", r"m - \left(c - a\right)"),
        ("(m + c) * -a", r"\left(m + c\right) \cdot \left(-a\right)"),
        ("(m / c) ** a", r"{\left(\frac{m}{c}\right)}^{a}"),
    ],
)
def test_a_formula_keeps_the_authors_order_and_brackets(formula, latex):
    givens = "".join(f"{name} = {{ value = 1 }}\n" for name in "mca")
    problem = problem_from(f'[given]\n{givens}[[step]]\nname = "y"\nformula = "{formula}"')
    assert Printer(Wording(problem, "en")).latex(problem.steps["y"].formula.node) == latex


@pytest.mark.parametrize(
    "text", ["<script>x</script>", r"$\text{<script>}$", r"$\bad <script>$", "**<script>**", "{name}"]
)
def test_an_authors_text_stays_text(text):
    html = rich_text(text, "en", {"name": "<script>"})
    assert "<script" not in html
    assert "script" in html


@pytest.mark.parametrize("text", ["цена 5$ и 6$", "costs $5 or $6"])
def test_prices_are_not_mathematics(text):
    assert rich_text(text, "en") == text


def test_rich_text_has_paragraphs_breaks_bold_and_literal_dollars():
    html = rich_text("a **b** ** \\$5\nc\n\nd", "en")
    assert html == "<p>a <strong>b</strong> ** $5<br>c</p><p>d</p>"


@pytest.mark.parametrize(
    ("number", "lang", "text"),
    [(0.01724, "ru", "0,01724"), (-12500.4, "en", "−12\u202f500"), (1.2e-6, "en", "1.2·10⁻⁶"), (9.99996, "en", "10")],
)
def test_numbers_follow_the_language(number, lang, text):
    assert format_number(number, lang) == text
