"""Whatever an author writes is refused with a cause, or can be dealt, shown and marked."""

import pytest
import tomli_w

from app.material.authoring import notation, typed
from app.material.library.trial import draw_one, try_problem
from grader.marking import mark_problem
from problems import catalogue
from problems.fields import parse_toml
from problems.formulas.functions import FUNCTIONS
from problems.solver import solve
from problems.source import Source
from problems.values import read_givens, write_values
from tests.support.fuzzing import damaged_document, damaged_text, rounds, survives

GIVENS = {
    "a": {"from": -2, "to": 3, "step": 1},
    "b": {"from": 0.1, "to": 900},
    "d": {"unit": "mm", "from": 5, "to": 50},
    "t": {"unit": "degC", "from": -10, "to": 90},
}
ATOMS = ["a", "b", "a", "b", "0", "2", "0.5", "1e200", "pi", "(d / 1 [m])", "(t / 1 [K])", "number(t, [degC])"]
SHAPES = [
    *(f"({{}} {sign} {{}})" for sign in "+-*/^"),
    *(f"{name}({{}})" for name in FUNCTIONS),
    *("{} * {}", "{} / {}", "-{}", "max({}, {})", "round({}, {})", "({} if {} < {} else {})"),
]


def use(source):
    problem = try_problem(source)
    given = draw_one(problem)
    key = write_values(problem, solve(problem, read_givens(problem, given)), problem.results)
    assert mark_problem(problem, given, key, "ru").score == 1
    for junk in ("0", "-7", "1e300"):
        answers = {name: f"{junk} {text.partition(' ')[2]}" for name, text in key.items()}
        assert 0 <= mark_problem(problem, given, answers, "en").score <= 1


def use_formula(text, givens=GIVENS):
    steps = [{"name": "x", "formula": text}, {"name": "y", "formula": "x * b * 1 [m]", "unit": "mm"}]
    document = {"title": "Sample", "statement": "Sample", "given": givens, "step": steps}
    use(Source.single("sample/problem", tomli_w.dumps(document)))


def formula(random, depth):
    shape = random.choice(SHAPES if depth else ATOMS)
    return shape.format(*(formula(random, random.randrange(depth)) for _ in range(shape.count("{}"))))


def test_random_formulas():
    assert any([survives(use_formula, formula(random, 3)) for random in rounds(25)])  # noqa: C419


def test_damaged_formulas_as_the_form_reads_them():
    def use_typed(text):
        use_formula(notation.rewrite(typed.read_formula(text, "ru"), GIVENS))

    assert not all([survives(use_typed, damaged_text(random, formula(random, 2))) for random in rounds(60)])  # noqa: C419


def test_damaged_problem_files():
    for random in rounds(25):
        source = catalogue.source(random.choice(catalogue.problem_ids()))
        text = tomli_w.dumps(damaged_document(random, parse_toml(source.files[source.main_file])))
        survives(lambda text, source=source: use(Source(source.id, {**source.files, source.main_file: text})), text)


@pytest.mark.parametrize(("low", "high"), [(-1e308, 1e308), (1e-320, 1e308), (1e306, 2e306)])
def test_what_campaigns_found(low, high):
    """A range too wide to measure, and a result that overflows only in its own unit."""
    givens = {"a": {"from": low, "to": high}, "b": {"value": 1}}
    assert not survives(lambda text: use_formula(text, givens), "a")
