"""Simulated students' answers, with the slips that real students make carried on faithfully."""

from collections.abc import Mapping
from random import Random

from grader.mistakes import misprints_of, slips_of
from grader.simulation import Student, scaled, simulate
from problems.formulas.nodes import Compute
from problems.model import Problem, Step
from problems.text import Lang

_KEYING_ERRORS = (0.85, 1.18)


def careless_answers(
    problem: Problem, given: Mapping[str, str], lang: Lang, rng: Random, care: float
) -> dict[str, str]:
    """The work of a student whose chance of avoiding each kind of fault is `care`."""
    numeric = [step for name in problem.results if not (step := problem.steps[name]).is_exact]
    slipped = rng.sample(numeric, min(len(numeric), sum(rng.random() > care for _ in range(2))))
    student = Student(
        digits=rng.choice((3, 4, 5)),
        any_units=rng.random() < 0.2,
        slips={step.name: _slip(problem, step, rng) for step in slipped},
        blank=problem.results[-rng.randint(1, 3) :] if rng.random() > care**0.5 else (),
    )
    typed = simulate(problem, given, student, lang, rng.getrandbits(32))
    if typed and rng.random() > care:
        forgetful = rng.choice(list(typed))
        typed[forgetful] = typed[forgetful].partition(" ")[0]
    return typed


def _slip(problem: Problem, step: Step, rng: Random) -> Compute:
    # One slip of each name, or a unit's many prefixes would crowd out the rest. The likeliest is listed first.
    usual = {slip.mistake: slip.compute for slip in reversed((*misprints_of(problem, step), *slips_of(problem, step)))}
    return rng.choice([*usual.values(), scaled(step, rng.choice(_KEYING_ERRORS))])
