"""Marking a problem from its step graph, in four parts. docs/marking.md gives the rules.

`judging` takes one step, `explaining` finds the fewest slips on the paper, `credit` prices them, `wording` tells them.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from grader.answers.asked_formulas import SUFFIX, asked_formulas, read_asked_formula
from grader.answers.entries import BLANK
from grader.answers.kinds import read_entry
from grader.marking import credit, wording
from grader.marking.asked_formula import AskedFormula
from grader.marking.explaining.choices import explain_with_choices
from grader.marking.judging.walk import Standing, Walk
from grader.marking.paper import Carried, Paper, reference
from grader.policy import DEFAULT_POLICY, Policy
from grader.reading import Status
from grader.scores import problem_score
from grader.verdicts import Verdict
from problems.model import Problem
from problems.text import Lang, Text

__all__ = ["Carried", "ProblemMark", "StepMark", "mark_problem"]


@dataclass(frozen=True, slots=True)
class StepMark:
    verdict: Verdict
    credit: float
    mistake: str | None
    feedback: Text
    read_as: str | None
    weight: float = 1.0


@dataclass(frozen=True, slots=True)
class ProblemMark:
    """`steps` holds the choices that were typed, then the asked steps that apply.

    A choice earns nothing, and one with a credit of 0 costs a step. `carried` holds every given and step, hidden too.
    """

    score: float
    steps: dict[str, StepMark]
    carried: Mapping[str, Carried]
    junk: frozenset[str]  # wrong answers that show no work


def mark_problem(
    problem: Problem,
    given: Mapping[str, str],
    answers: Mapping[str, str],
    lang: Lang,
    policy: Policy = DEFAULT_POLICY,
    *,
    asked: Collection[str] | None = None,
    typed_in: Mapping[str, Lang] | None = None,
    own_givens: Mapping[str, Carried] | None = None,
    ask_formulas: Collection[str] = (),
) -> ProblemMark:
    """Raises `SolveError` if the givens make no sense, and nothing for any answer.

    Steps that are not `asked` act as hidden ones. `typed_in` gives an answer's language where it is not `lang`.
    For a later stage of a project, `given` holds the right values and `own_givens` what the student brings instead.
    The steps in `ask_formulas` are asked for their formula too, as `STEP.formula`, like those with `ask_formula`.
    """
    names = [name for name in problem.results if asked is None or name in asked]
    languages, right = typed_in or {}, reference(problem, given)
    entries = {
        name: read_entry(
            problem, problem.quantity(name), answers[name], languages.get(name, lang), policy.unit_shown, right
        )
        for name in (*problem.choices, *names)
        if name in answers
    }
    answered = {name: entries[name] for name in names if entries.get(name, BLANK).value is not None}
    choices = {name: entry for name, entry in entries.items() if name in problem.givens}
    brought = {name: own for name, own in (own_givens or {}).items() if name in problem.givens}
    formulas, own_ways = {}, {}
    for name, key in asked_formulas(problem, right, ask_formulas).items():
        if name in names:
            step, field = problem.steps[name], name + SUFFIX
            entry = read_asked_formula(problem, step, answers.get(field, ""), languages.get(field, lang), key)
            formulas[name] = AskedFormula(problem, step, key, entry, right)
            if own_way := formulas[name].own_way(name in answered):
                own_ways[name], brought[field] = own_way, Carried(None, is_wrong=True)
    walk, refused = explain_with_choices(Paper(problem, policy, right, answered, brought, own_ways), choices)
    chosen, steps = {}, {}
    for name, entry in choices.items():
        if entry.reading.status is not Status.BLANK:
            ruling = credit.of_choice(entry, name in refused)
            feedback = wording.of_choice(problem.givens[name], entry, ruling.verdict)
            chosen[name] = StepMark(*ruling, feedback, entry.read_as)
    for name in names:
        if walk.findings[name].standing is not Standing.ABSENT:
            step, entry = problem.steps[name], entries.get(name, BLANK)
            if name in formulas:
                steps[name + SUFFIX] = _mark_formula(walk, formulas[name])
            ruling = credit.of_step(walk, step, entry)
            feedback = wording.of_step(walk, step, entry, ruling.verdict)
            steps[name] = StepMark(*ruling, feedback, entry.read_as, step.weight)
    junked = frozenset(name for name in answered if walk.findings[name].is_junk)
    values, others = walk.own.values, walk.own.others
    carried = {name: Carried(values[name], name in walk.sources, others.get(name, ())) for name in right}
    credits, weights = [mark.credit for mark in steps.values()], [mark.weight for mark in steps.values()]
    score = problem_score(credits, [mark.credit for mark in chosen.values()], weights)
    return ProblemMark(score, chosen | steps, carried, junked)


def _mark_formula(walk: Walk, formula: AskedFormula) -> StepMark:
    step, judgement = formula.step, formula.judged(walk)
    diagnosis = formula.diagnosis() if judgement.verdict in (Verdict.WRONG, Verdict.WRONG_UNIT) else None
    if diagnosis:
        walk.diagnoses[step.name + SUFFIX] = diagnosis
    feedback = wording.of_formula(step, judgement, diagnosis)
    return StepMark(*credit.of_formula(walk, step, judgement.verdict), feedback, formula.entry.read_as, step.weight)
