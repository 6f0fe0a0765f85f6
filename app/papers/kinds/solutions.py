"""A problem's worked solution, with the right answer to each field of a paper."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from grader.answers.formula.typesetting import as_latex
from grader.answers.formulas import symbols_of
from problems.formulas.nodes import Values
from problems.formulas.variables import Expression
from problems.model import Problem
from problems.presentation.latex import Printer
from problems.presentation.solution import Solution, WorkedStep, solution_for_values
from problems.presentation.statement import formula_field
from problems.presentation.wording import Wording
from problems.solver import solve
from problems.step_formulas import formula_of
from problems.text import Lang
from problems.values import read_givens


@dataclass(frozen=True, slots=True)
class ProblemKey(Solution):
    """`answers` are by the names of fields. The value of a formula is typeset."""

    answers: dict[str, WorkedStep]


def key_of(problem: Problem, given: Mapping[str, str], lang: Lang, with_formula: Collection[str]) -> ProblemKey:
    values = solve(problem, read_givens(problem, given))
    solution, words = solution_for_values(problem, values, lang), Wording(problem, lang)
    answers = {step.name: step for step in solution.steps}
    for worked in solution.steps:
        is_formula = problem.steps[worked.name].value_kind.name == "formula"
        if (is_formula or worked.name in with_formula) and (formula := _typeset(worked.name, values, words)):
            name = worked.name if is_formula else formula_field(worked.name)
            answers[name] = replace(worked, name=name, value=formula)
    return ProblemKey(solution.steps, solution.plots, answers)


def _typeset(name: str, values: Values, words: Wording) -> str:
    if isinstance(value := values[name], Expression):
        return words.math(Printer(words).latex(value.tree))
    formula = formula_of(words.problem, words.problem.steps[name], values)
    return words.math(as_latex(formula.tree, symbols_of(formula.letters), words.lang)) if formula else ""
