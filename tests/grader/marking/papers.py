"""Variants and papers that the tests and the benchmark share."""

import math
from dataclasses import replace
from functools import cache

from generators.variants import supply_of
from grader.marking import mark_problem
from grader.marking.paper import reference
from grader.marking.spans import attempt
from grader.mistakes import slips_of
from grader.simulation import Student, scaled, simulate, typed_number
from problems import catalogue
from problems.loading import load_problem
from problems.source import Source
from tests.support.fairness import random_student


@cache
def variants(problem_id, count=2):
    return [variant.given for variant in supply_of(catalogue.load(problem_id), count, "marking").take(count)]


def problem_of(text):
    """A problem from its givens and steps."""
    return load_problem(Source("test/p", {"problems/p.toml": f'title = "T"\nstatement = "S"\n{text}'}))


def sit(problem, given, student=None, seed=0, **traits):
    answers = simulate(problem, given, replace(student or Student(6), **traits), "en", seed)
    return mark_problem(problem, given, answers, "en")


def not_correct(result):
    """Each other step's mistake, or else its verdict."""
    return {name: mark.mistake or mark.verdict for name, mark in result.steps.items() if mark.verdict != "correct"}


def numeric_steps(problem, given):
    values = reference(problem, given)
    steps = [problem.steps[name] for name in problem.results if values[name]]
    return [step for step in steps if not step.is_exact and not step.value_kind.is_compound]


def filled_with(problem, number, random):
    """A paper with `number()` in every field, in the right unit, and any option."""
    return {
        name: random.choice(list(step.options)) if step.options else typed_number(number(), step.unit, "en", 3, problem)
        for name, step in problem.steps.items()
    }


def injected_slips(problem, given, random):
    """One slip of each kind in one step, as (injected, named). One that is the same sum as a likelier is left out."""
    values = reference(problem, given)
    for step in random.sample(steps := numeric_steps(problem, given), min(1, len(steps))):
        seen, kinds = [values[step.name]], {}
        for slip in slips_of(problem, step):
            result = attempt(slip.compute, values)
            if result and not any(math.isclose(result, other) for other in seen):
                seen.append(result)
                kinds.setdefault(slip.mistake, []).append(slip)
        for mistake, slips in kinds.items():
            mark = _mark_with(problem, given, step, random.choice(slips).compute, random)
            if mark and mark.verdict == "wrong":
                yield mistake, mark.mistake


def random_errors(problem, given, random):
    """What is named for each step that is 5 % to 3 times too large or too small."""
    for step in numeric_steps(problem, given):
        factor = math.exp(random.choice((-1, 1)) * random.uniform(math.log(1.05), math.log(3)))
        mark = _mark_with(problem, given, step, scaled(step, factor), random)
        if mark and mark.verdict == "wrong":
            yield mark.mistake


def _mark_with(problem, given, step, slip, random):
    student = replace(random_student(random), slips={step.name: slip}, iterates_again=False)
    return sit(problem, given, student, random.random()).steps.get(step.name)
