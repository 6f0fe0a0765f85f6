"""The examples of docs/extending.md, each registered as that page says."""

import math
import re
import sys
from pathlib import Path
from types import ModuleType

import pytest

from generators.questions import draw_question
from grader import mistakes
from grader.fields import preview_answer
from grader.marking import mark_problem
from grader.questions import mark_question
from grader.simulation import Student, simulate
from problems.presentation.solution import worked_solution
from problems.steps import reading as steps
from problems.values import kinds as values
from question_bank import kinds
from question_bank.alignment import realigned
from question_bank.files import read_questions
from question_bank.formats import reading, writing
from question_bank.presentation import right_answer, right_answers, wrong_answers
from tests.support.problem_files import problem_from

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs/extending.md").read_text("utf-8")
GIVENS = '[given]\na = { unit = "m", value = 3 }\nb = { unit = "m", value = 4 }\nphi = { unit = "deg", value = 35 }\n'


@pytest.fixture
def example(monkeypatch):
    def load(path):
        module = ModuleType(path.removesuffix(".py").replace("/", "."))
        monkeypatch.setitem(sys.modules, module.__name__, module)
        exec(re.search(rf"```python\n# {path}\n(.*?)```", PAGE, re.S)[1], vars(module))
        return module

    return load


def test_a_mistake_rule(example, monkeypatch):
    monkeypatch.setattr(mistakes, "RULES", (*mistakes.RULES, example("grader/mistakes/tangent_sine.py").slips))
    problem = problem_from('step = [{ name = "rise", formula = "a * tan(phi)", unit = "m" }]\n' + GIVENS)
    mark = mark_problem(problem, {}, {"rise": f"{3 * math.sin(math.radians(35)):.4g} m"}, "en").steps["rise"]
    assert mark.mistake == "tangent-sine"
    assert "computed with a sine" in mark.feedback.en


def test_a_kind_of_step(example, monkeypatch):
    monkeypatch.setitem(steps.KINDS, "total", example("problems/steps/total.py").TOTAL)
    problem = problem_from('step = [{ name = "length", total = ["a", "2 * b"], unit = "m" }]\n' + GIVENS)
    assert mark_problem(problem, {}, {"length": "1100 cm"}, "en").score == 1
    assert mark_problem(problem, {}, {"length": "8 m"}, "en").steps["length"].mistake == "dropped-term"
    [worked] = worked_solution(problem, {}, "en").steps
    assert worked.lines[0].striptags().startswith("length=a+2")
    assert worked.value.split() == ["11", "m"]


def test_a_kind_of_value(example, monkeypatch):
    monkeypatch.setitem(values.KINDS, "interval", example("problems/values/intervals.py").Interval)
    example("grader/answers/intervals.py")
    problem = problem_from(f"""format = 2
    step = [
        {{ name = "span", type = "interval", formula = "[b - a / 7, b + a / 7]", unit = "m" }},
        {{ name = "width", formula = "span.high - span.low", unit = "m" }},
    ]
    {GIVENS}""")

    def marks(span, width, lang="en"):
        steps = mark_problem(problem, {}, {"span": span, "width": width}, lang).steps
        return [mark.mistake or mark.verdict for mark in steps.values()]

    assert marks("от 357 до 443 см", "0,86 м", "ru") == ["correct", "correct"]
    assert marks("3.57 to 4 m", "0.43 m") == ["dropped-term", "follow_through"]
    assert marks("0 to 0 m", "0 m") == ["wrong", "wrong"]
    assert preview_answer(problem, "span", "3 to 4", "en", unit_shown=False).warning
    assert mark_problem(problem, {}, simulate(problem, {}, Student(3), "ru", 0), "ru").score == 1
    assert worked_solution(problem, {}, "en").steps[0].value.split() == ["3.571", "…", "4.429", "m"]


@pytest.fixture
def odd_one(example, monkeypatch):
    monkeypatch.setitem(kinds.KINDS, "odd-one", example("question_bank/kinds/odd_one.py").OddOne)
    return read_questions(re.search(r"```toml\n(.*?)```", PAGE, re.S)[1])[0]


def test_a_kind_of_question_is_shuffled_and_marked(odd_one):
    variants = [draw_question(odd_one, seed) for seed in range(40)]
    assert {right_answers(odd_one, variant)["a"] for variant in variants} == {"1", "2", "3", "4"}
    for variant in variants:
        assert [line.answer for line in right_answer(odd_one, variant, "en")] == ["N"]
        assert mark_question(odd_one, variant, right_answers(odd_one, variant), "en").credit == 1
        assert mark_question(odd_one, variant, wrong_answers(odd_one, variant), "en").credit == 0


def test_a_kind_of_question_is_regraded_by_its_words(odd_one):
    variant, key = draw_question(odd_one, 1), odd_one.changed(odd="Pa", alike=["bar", "N", "mm Hg"])
    moved = realigned(odd_one.body, key.body, variant)
    assert mark_question(key, moved, wrong_answers(odd_one, variant), "en").credit == 1
    assert mark_question(key, moved, right_answers(odd_one, variant), "en").credit == 0


@pytest.mark.parametrize("format", writing.WRITERS)
def test_a_kind_of_question_is_left_out_of_an_export(odd_one, format):
    exported = writing.export_questions([odd_one], format, "en")
    assert exported.count == 0
    assert "odd-one" in exported.losses[0].what.en


def test_a_file_format(example, monkeypatch):
    monkeypatch.setattr(reading, "READERS", {"cards": example("question_bank/formats/cards.py"), **reading.READERS})
    good, bad = reading.read_file(b"#cards\nThe unit of force?\tnewton\nNo answer\n").entries
    assert mark_question(good.question, {}, {"a": "Newton"}, "en").credit == 1
    assert not bad.supported


@pytest.mark.parametrize("page", ["architecture", "extending"])
def test_the_paths_that_a_page_names_exist(page):
    text = (ROOT / f"docs/{page}.md").read_text("utf-8")
    paths = re.findall(r"`((?:app|generators|grader|problems|question_bank|tests)/[\w/.]*)`", text)
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []
