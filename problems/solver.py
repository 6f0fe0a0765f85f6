"""The reference solution."""

import math
from typing import Any

from problems import limits
from problems.errors import SolveError
from problems.formulas.nodes import FAILURES, Values
from problems.model import Block, Condition, Problem, Step
from problems.values.numbers import NUMBER

_SETTLED = 1e-7  # of the closeness that people stop at
_PLAIN_PASSES = 30


def solve(problem: Problem, givens: Values) -> dict[str, Any]:
    """The givens and every step, in SI. A step that does not apply to the variant is None."""
    values, about_steps = dict(givens), []
    for condition in problem.require:
        if values.keys() >= condition.formula.inputs:
            _require(condition, values)
        else:
            about_steps.append(condition)
    for block in problem.blocks:
        if block.assumed:
            settle(block, values)
        else:
            values[block.steps[0].name] = compute_step(block.steps[0], values)
    for condition in about_steps:
        _require(condition, values)
    return values


def compute_step(step: Step, values: Values) -> Any:
    try:
        if step.only_if and not step.only_if.compute(values):
            return None
        value = step.formula.compute(values)
        if step.options:
            return value
        if step.value_kind is not NUMBER:
            return step.value_kind.settled(value, step.unit)
        # Options and plain numbers are settled in place, which spares the solver a call for each step.
        if not math.isfinite(value / step.unit.factor):  # in SI, and as it is shown
            raise OverflowError
    except SolveError as error:
        raise _cannot_compute(step, error.cause.en, error.cause.ru) from None
    except ZeroDivisionError:
        raise _cannot_compute(step, "division by zero", "деление на ноль") from None
    except OverflowError:
        raise _cannot_compute(step, "the number is too large", "число слишком велико") from None
    except FAILURES:
        raise _cannot_compute(step, "its formula is undefined here", "формула здесь не определена") from None
    return value


def settle(loop: Block, values: dict[str, Any]) -> None:
    """Repeat a loop's steps in `values` until the assumed ones stop changing."""
    assumptions = {step.name: step.assumption for step in loop.assumed if step.assumption}
    try:
        values.update({name: assumption.start.compute(values) for name, assumption in assumptions.items()})
    except FAILURES:
        raise _cannot_compute(loop.assumed[0], "it has no first guess", "нет начального приближения") from None
    for done in range(limits.LOOP_PASSES):
        before = {name: values[name] for name in assumptions}
        for step in loop.steps:
            values[step.name] = compute_step(step, values)
        if all(values[n] is None or abs(values[n] - before[n]) <= _SETTLED * a.within for n, a in assumptions.items()):
            return
        if done >= _PLAIN_PASSES:  # half steps calm a loop that swings
            values.update({name: (values[name] + before[name]) / 2 for name in assumptions if values[name] is not None})
    raise _cannot_compute(loop.assumed[0], "the iteration does not settle", "приближения не сходятся")


def _require(condition: Condition, values: Values) -> None:
    if not condition.formula.holds(values):
        en, ru = (condition.message[lang] or condition.text for lang in ("en", "ru"))
        raise SolveError(f"the givens make no sense: need {en}", f"исходные данные не имеют смысла: нужно {ru}")


def _cannot_compute(step: Step, en: str, ru: str) -> SolveError:
    return SolveError(f"step “{step.name}” cannot be computed: {en}", f"шаг «{step.name}» не вычисляется: {ru}")
