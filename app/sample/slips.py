"""Simulated students' answers: right, or with one of the slips that real students make, carried on faithfully."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from random import Random
from typing import Any

from problems.errors import SolveError
from problems.formulas.nodes import FAILURES, Values
from problems.model import Problem, Quantity, Step
from problems.numbers import format_number
from problems.solver import compute_step, solve
from problems.spellings import unit_label
from problems.text import Lang
from problems.values import read_givens

# From a step's right value, and the values before it, to what the student gets.
Slip = Callable[[float, Values], float]
_LOOP_PASSES = 40
_WATTS_IN_KCAL_AN_HOUR = 1.163


def worked_answers(
    problem: Problem, given: Mapping[str, str], lang: Lang, slips: Mapping[str, Slip] | None = None, digits: int = 5
) -> dict[str, str]:
    """Every step as a student would type it. A step that a slip makes impossible is left blank, with the rest."""
    values = solve(problem, read_givens(problem, given))
    typed: dict[str, str] = {}
    with suppress(SolveError, *FAILURES):
        for block in problem.blocks:
            for _ in range(_LOOP_PASSES if block.assumed else 1):
                for step in block.steps:
                    right = compute_step(step, values)
                    values[step.name] = slips[step.name](right, values) if slips and step.name in slips else right
            shown = (step for step in block.steps if not step.hidden and values[step.name] is not None)
            typed |= {step.name: _written(problem, step, values[step.name], lang, digits) for step in shown}
    return typed


def careless_answers(
    problem: Problem, given: Mapping[str, str], lang: Lang, rng: Random, care: float
) -> dict[str, str]:
    """The work of a student whose chance of avoiding each kind of fault is `care`."""
    numeric = [step for name in problem.results if not (step := problem.steps[name]).is_exact]
    slipped = rng.sample(numeric, min(len(numeric), sum(rng.random() > care for _ in range(2))))
    slips = {step.name: rng.choice(_slips_of(step)) for step in slipped}
    typed = worked_answers(problem, given, lang, slips, digits=rng.choice((4, 5, 5)))
    if typed and rng.random() > care:
        forgetful = rng.choice(list(typed))
        typed[forgetful] = typed[forgetful].partition(" ")[0]
    if rng.random() > care**0.5:
        typed = dict(list(typed.items())[: max(1, len(typed) - rng.randint(1, 3))])
    return typed


def _slips_of(step: Step) -> list[Slip]:
    slips: list[Slip] = [_known(path.formula.compute) for path in step.known_paths]
    if step.unit.offset:
        return [*slips, lambda right, _: right + 9]
    slips += [lambda right, _: right * 10, lambda right, _: right * 1.18, lambda right, _: right / 2]
    if "cal" in step.unit.text:
        slips += [lambda right, _: right * _WATTS_IN_KCAL_AN_HOUR] * 2
    if "/" in step.unit.text and "h" in step.unit.text:
        slips.append(lambda right, _: right / 3600)
    return slips


def _known(compute: Callable[[Values], Any]) -> Slip:
    return lambda _, values: compute(values)


def _written(problem: Problem, quantity: Quantity, value: Any, lang: Lang, digits: int) -> str:
    if quantity.options:
        return str(value)
    number = format_number(quantity.unit.from_si(value), lang, digits)
    return f"{number} {unit_label(quantity.unit, lang, problem.spellings)}".strip()  # type: ignore[arg-type]
