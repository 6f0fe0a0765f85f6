"""How well a paper's numbers fit a variant, for noticing answers that were copied from another one."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.marking.entries import read_entry
from grader.marking.paper import reference
from grader.tolerance import RELATIVE, agrees
from problems.model import Problem
from problems.text import Lang


class Fit(NamedTuple):
    """The steps that were answered with a number, and those of them that agree with the variant's reference."""

    typed: frozenset[str]
    agreeing: frozenset[str]


def fit(problem: Problem, given: Mapping[str, str], answers: Mapping[str, str], lang: Lang) -> Fit:
    """Options, counts and sizes are left out, because many variants share them. A bare number is in the step's unit."""
    right = reference(problem, given)
    typed, agreeing = set(), set()
    for name in answers.keys() & problem.steps.keys():
        step = problem.steps[name]
        if step.is_exact or (value := read_entry(problem, step, answers[name], lang, unit_shown=True).value) is None:
            continue
        typed.add(name)
        relative = step.tolerance or RELATIVE
        if right[name] is not None and agrees(value, right[name], step.unit, relative, step.absolute_tolerance):
            agreeing.add(name)
    return Fit(frozenset(typed), frozenset(agreeing))
