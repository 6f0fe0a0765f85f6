"""The formula of a step, as a mark of its own. It is judged before the walk, so that the number can follow from it."""

import math
from dataclasses import dataclass, replace

from grader.answers import asked_formulas as formulas
from grader.answers.entries import Entry
from grader.answers.judgement import Judgement
from grader.marking.judging.walk import Diagnosis, Walk
from grader.marking.spans import attempt
from grader.mistakes import Slip, misprints_of, slips_of
from grader.mistakes.in_formula import slips_in_formula
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.formulas.formula import Formula
from problems.formulas.nodes import Values
from problems.model import Problem, Step
from problems.step_formulas import StepFormula


@dataclass(slots=True)
class AskedFormula:
    problem: Problem
    step: Step
    key: StepFormula
    entry: Entry
    reference: Values

    def judged(self, walk: Walk | None = None) -> Judgement:
        """The student's own choices and slips may lead to another case of the formula, which the `walk` shows."""
        if (tree := self.entry.value) is None:
            return Judgement(VERDICTS_OF_FORM[self.entry.reading.status], self.entry.reading.cause)
        worlds = [(Verdict.CORRECT, walk.paper.reference if walk else self.reference)]
        if walk and walk.sources_of(self.step.formula.inputs):
            worlds.append((Verdict.FOLLOW_THROUGH, walk.own.values))
        for verdict, values in worlds:
            if formulas.is_right_formula(self.problem, self.step, tree, values):
                return Judgement(verdict)
        cause = formulas.dimension_fault(self.step, self.entry, self.key)
        return Judgement(Verdict.WRONG_UNIT if cause else Verdict.WRONG, cause)

    def own_way(self, is_answered: bool) -> Step | None:
        """The step as a wrong formula works it. One who gives the number may have used the right formula after all."""
        if self.judged().verdict is not Verdict.WRONG or formulas.shows_no_work(self.entry):
            return None
        own = self._computed()
        formula = replace(own, inputs=own.inputs | {self.step.name + formulas.SUFFIX})
        return replace(self.step, formula=formula, also=(self.step.formula, *self.step.also) if is_answered else ())

    def diagnosis(self) -> Diagnosis | None:
        problem, step = self.problem, self.step
        foreseen = [*misprints_of(problem, step), *(slip for slip in slips_of(problem, step) if slip.is_authors)]
        slips, symbols = [slip for slip in foreseen if self._gives_same_number(slip)], self.entry.whole.symbols
        return Diagnosis.among(slips or slips_in_formula(problem, step, self.key.tree, self.entry.value, symbols))

    def _gives_same_number(self, slip: Slip) -> bool:
        own, slipped = (attempt(way.compute, self.reference) for way in (self._computed(), slip))
        return None not in (own, slipped) and math.isclose(own, slipped) and not formulas.shows_no_work(self.entry)

    def _computed(self) -> Formula:
        return Formula.of(formulas.computed(self.problem, self.step, self.entry.value, self.key))
