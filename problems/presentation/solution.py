"""The worked solution of one variant: each step's formula, substitution and result."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from markupsafe import Markup

from problems.formulas.nodes import Values
from problems.model import Problem, Step
from problems.presentation.markup import rich_text
from problems.presentation.mathml import to_mathml
from problems.presentation.method import label_of
from problems.presentation.plots import draw_plot
from problems.presentation.wording import ALL_DIGITS, RESULT_DIGITS, Wording
from problems.presentation.working import number_of_formula, solution_lines
from problems.solver import solve
from problems.values import read_givens


@dataclass(frozen=True, slots=True)
class WorkedStep:
    name: str
    label: Markup
    lines: list[Markup]
    value: str
    note: Markup


@dataclass(frozen=True, slots=True)
class DrawnPlot:
    title: str
    svg: str


@dataclass(frozen=True, slots=True)
class Solution:
    steps: list[WorkedStep]
    plots: list[DrawnPlot]


def worked_solution(problem: Problem, given: Mapping[str, str], lang: str) -> Solution:
    return solution_for_values(problem, solve(problem, read_givens(problem, given)), lang)


def solution_for_values(problem: Problem, values: Values, lang: str) -> Solution:
    words = Wording(problem, lang)
    steps = [_worked(step, values, words) for step in problem.steps.values() if values[step.name] is not None]
    drawings = ((plot, draw_plot(plot, values, words)) for plot in problem.plots)
    return Solution(steps, [DrawnPlot(plot.title[lang], svg) for plot, svg in drawings if svg])


def _worked(step: Step, values: Values, words: Wording) -> WorkedStep:
    notes = [_loop_note(step, values, words), rich_text(step.note, words.lang)]
    return WorkedStep(
        step.name,
        label_of(step, words),
        solution_lines(step, words, values),
        _result(step, values, words),
        Markup(" ").join(filter(None, notes)),
    )


def _result(step: Step, values: Values, words: Wording) -> str:
    if step.value_kind.name == "formula":  # it stands typeset in the lines already
        number = number_of_formula(step, words, values)
        return "" if number is None else words.amount(number, step.unit, RESULT_DIGITS)
    return words.value(step, values[step.name], ALL_DIGITS if step.is_exact else _digits(step, values, words))


def _digits(step: Step, values: Values, words: Wording) -> int:
    """Enough that the result, as it is shown, is within a tight tolerance."""
    size = max(map(abs, step.value_kind.parts(values[step.name])), default=0.0)
    if words.problem.format == 1 or not (size and step.tolerance):
        return RESULT_DIGITS
    share = max(step.tolerance, (step.absolute_tolerance or 0.0) / size, 10**-ALL_DIGITS)
    return min(max(RESULT_DIGITS, math.ceil(-math.log10(min(share, 1))) + 1), ALL_DIGITS)


def _loop_note(step: Step, values: Values, words: Wording) -> Markup:
    """The first step of a loop uses a value that the reader has not met yet."""
    for block in words.problem.blocks:
        if block.assumed and step is block.steps[0]:
            assumed = Markup(", ").join(
                Markup("{} = {}").format(to_mathml(words.symbol(s.name)), words.value(s, values[s.name], RESULT_DIGITS))
                for s in block.assumed
                if values[s.name] is not None
            )
            en = "From here on is the last pass of the iteration, with {} assumed."
            return Markup(words.say(en, "Далее показано последнее приближение, в котором принято {}.")).format(assumed)
        if step in block.assumed:
            en = "It agrees with the value assumed, so the iteration is done."
            return Markup(words.say(en, "Значение совпало с принятым, поэтому приближения закончены."))
    return Markup()
