"""The course of examples against an independent, model-labelled key. In it a direction is the sign of its number."""

import json
from pathlib import Path

import pytest

from grader.marking import mark_problem
from problems import catalogue
from problems.solver import solve
from problems.values import read_givens, read_value
from problems.values.stored import stored_text

CASES = [json.loads(line) for line in Path(__file__).with_name("examples.jsonl").read_text("utf-8").splitlines()]
each_case = pytest.mark.parametrize("case", CASES, ids=lambda case: case["problem"])


def variant(case):
    return catalogue.load(case["problem"]), {name: stored_text(value) for name, value in case["given"].items()}


def test_all_the_examples_have_a_case():
    assert sorted(case["problem"] for case in CASES) == sorted(catalogue.course("examples").problems)


@each_case
def test_the_results_equal_the_key(case):
    problem, given = variant(case)
    values = solve(problem, read_givens(problem, given))
    assert (list(problem.results), problem.format, problem.warnings) == (list(case["expect"]), 2, ())
    for name, written in case["expect"].items():
        step = problem.steps[name]
        figures, key = step.value_kind.figures, read_value(step, stored_text(written))
        assert figures(values[name]) == pytest.approx(figures(key), rel=5e-6, abs=1e-12), name
        assert step.weight == case["weights"].get(name, 1)


@each_case
def test_a_good_students_answers_are_right(case):
    problem, given = variant(case)
    for answer in case["right"]:
        name = answer["step"]
        mark = mark_problem(problem, given, {name: answer["typed"]}, answer["lang"]).steps[name]
        assert (mark.verdict, mark.credit) == ("correct", 1), (answer, mark.feedback.en)


@each_case
def test_a_slip_costs_one_step(case):
    problem, given = variant(case)
    slip = case["slip"]
    marks = mark_problem(problem, given, slip["answers"], "en").steps
    lost = {name: mark.verdict for name, mark in marks.items() if mark.credit < 1}
    assert lost == {slip["step"]: "wrong"}, {name: marks[name].feedback.en for name in lost}
    for foreseen in problem.steps[slip["step"]].known_paths:
        assert marks[slip["step"]].mistake == foreseen.mistake
