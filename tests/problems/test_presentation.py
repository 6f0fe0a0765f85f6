import re
from xml.etree import ElementTree

import pytest

from generators.variants import draw_group
from problems import catalogue
from problems.numbers import format_number
from problems.presentation.latex import Printer
from problems.presentation.markup import rich_text
from problems.presentation.solution import worked_solution
from problems.presentation.statement import statement
from problems.presentation.wording import Wording
from problems.presets import presets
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
        page, solution = statement(problem, given, lang), worked_solution(problem, given, lang)
        assert "<code>" not in repr((page, solution)), "some LaTeX could not be converted"
        assert not re.search(r"\{\w+\}", page.body)
        assert {field.name for field in page.fields} == {*problem.results, *problem.choices}
        for svg in filter(None, [page.figure, *(plot.svg for plot in solution.plots)]):
            assert ElementTree.fromstring(svg).tag.endswith("svg")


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


def test_rich_text_has_paragraphs_breaks_bold_and_literal_dollars():
    html = rich_text("a **b** ** \\$5\nc\n\nd", "en")
    assert html == "<p>a <strong>b</strong> ** $5<br>c</p><p>d</p>"


@pytest.mark.parametrize(
    ("number", "lang", "text"),
    [(0.01724, "ru", "0,01724"), (-12500.4, "en", "−12\u202f500"), (1.2e-6, "en", "1.2·10⁻⁶"), (9.99996, "en", "10")],
)
def test_numbers_follow_the_language(number, lang, text):
    assert format_number(number, lang) == text
