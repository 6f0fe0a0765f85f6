"""Simulated students on every shipped problem."""

from random import Random
from statistics import mean

import pytest

from grader.marking import mark_problem
from grader.marking.paper import reference
from grader.mistakes import misprints_of
from grader.simulation import scaled
from problems import catalogue
from problems.units import Kind
from problems.values import write_values
from tests.grader.marking.papers import (
    filled_with,
    injected_slips,
    not_correct,
    numeric_steps,
    random_errors,
    sit,
    variants,
)
from tests.support.fairness import check_fairness

each_problem = pytest.mark.parametrize("problem_id", catalogue.problem_ids())


def first_variants():
    return [(catalogue.load(problem_id), variants(problem_id)[0]) for problem_id in catalogue.problem_ids()]


@each_problem
def test_rounding_costs_nothing_and_a_slip_or_a_blank_only_itself(problem_id):
    for seed, given in enumerate(variants(problem_id)):
        assert check_fairness(catalogue.load(problem_id), given, seed) == []


@each_problem
def test_what_solve_prints_is_correct(problem_id):
    problem = catalogue.load(problem_id)
    for given in variants(problem_id):
        answers = write_values(problem, reference(problem, given), problem.results)
        # pint has no var, so it is printed as VA, which a student may not write for a reactive power.
        reactive = [name for name in answers if problem.steps[name].unit.kind is Kind.REACTIVE]
        answers |= {name: answers[name].replace("VA", "var") for name in reactive}
        result = mark_problem(problem, given, given | answers, "en")
        assert (not_correct(result), result.score) == ({}, 1)
        assert result.steps.keys() == answers.keys() | set(problem.choices)


@each_problem
def test_five_per_cent_off_is_wrong(problem_id):
    problem, given = catalogue.load(problem_id), variants(problem_id)[0]
    values, random = reference(problem, given), Random(problem_id)
    for step in numeric_steps(problem, given):
        gap = abs(values[step.name] - step.unit.offset) * 0.05
        floor = step.absolute_tolerance or (1 if step.unit.kind == "temperature" else 0)
        if gap > 2 * floor and not step.tolerance:
            result = sit(problem, given, slips={step.name: scaled(step, random.choice((0.95, 1.05)))})
            assert [name for name, mark in result.steps.items() if mark.verdict == "wrong"] == [step.name]


@pytest.mark.parametrize("problem_id", catalogue.course("examples").problems)
def test_a_compound_answer_five_per_cent_off_is_wrong(problem_id):
    problem, given = catalogue.load(problem_id), variants(problem_id)[0]
    for step in map(problem.steps.get, problem.results):
        kind = step.value_kind
        if kind.is_compound and kind.name != "reaction":
            result = sit(problem, given, slips={step.name: scaled(step, 1.05)})
            is_free = getattr(kind, "up_to", None) == "factor"
            lost = [name for name, mark in result.steps.items() if mark.credit < 1 and mark.verdict != "blank"]
            assert lost == ([] if is_free else [step.name])


@each_problem
def test_following_a_misprint_loses_nothing(problem_id):
    problem = catalogue.load(problem_id)
    printed = {}
    for step in problem.steps.values():
        for slip in misprints_of(problem, step):
            printed.setdefault(slip.clause, {})[step.name] = slip.compute
    for given in variants(problem_id):
        for slips in printed.values():
            marks = sit(problem, given, slips=slips).steps
            assert {name: mark for name, mark in marks.items() if mark.credit < 1 and mark.verdict != "blank"} == {}


@pytest.mark.parametrize("filler", [0, 1, 7, "any"])
def test_junk_earns_next_to_nothing(filler):
    random = Random(1)

    def number():
        return random.choice((-1, 1, 1)) * 10 ** random.choice((-300, -3, 0, 1, 2, 308)) * random.uniform(1, 1.7)

    papers = [
        (problem, given, filled_with(problem, number if filler == "any" else lambda: filler, random))
        for problem, given in first_variants()
    ]
    assert mean(mark_problem(*paper, "en").score for paper in papers) <= 0.1


def test_slips_are_named_and_random_errors_are_not():
    random = Random(1)
    injected = [pair for paper in first_variants() for pair in injected_slips(*paper, random)]
    errors = [named for paper in first_variants() for named in random_errors(*paper, random)]
    assert mean(mistake == named for mistake, named in injected) >= 0.95
    assert mean(named is not None for named in errors) <= 0.05
