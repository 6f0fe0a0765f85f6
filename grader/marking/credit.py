"""The verdict on each step of an explained paper, and what it earns."""

from typing import NamedTuple

from grader.answers.asked_formulas import SUFFIX
from grader.answers.entries import Entry
from grader.answers.judgement import Judgement
from grader.answers.kinds import answer_kind
from grader.marking.judging.walk import Standing, Walk
from grader.marking.judging.ways import earlier_names
from grader.mistakes.early_rounding import EARLY_ROUNDING
from grader.reading import Status
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.model import Step
from problems.steps.reading import MISPRINT


class Ruling(NamedTuple):
    verdict: Verdict
    credit: float
    mistake: str | None = None


def of_step(walk: Walk, step: Step, entry: Entry) -> Ruling:
    """The value is ruled on first. A fault of form, such as a missing unit, then takes from what it earned."""
    ruling, status = _of_value(walk, step), entry.reading.status
    if not ruling.credit and (fault := fault_of(walk, step, entry)):
        ruling = Ruling(fault.verdict, 0.0, ruling.mistake)
    if status is Status.QUANTITY or (status is Status.BLANK and ruling.credit):
        return ruling
    has_right_number = status is Status.BARE_NUMBER and ruling.mistake in (None, MISPRINT)
    credit = ruling.credit * walk.paper.policy.missing_unit if has_right_number else 0.0
    return Ruling(VERDICTS_OF_FORM[status], credit, ruling.mistake if credit else None)


def fault_of(walk: Walk, step: Step, entry: Entry) -> Judgement | None:
    """What is plain to see in a wrong answer, such as impossible dimensions."""
    finding = walk.findings[step.name]
    if finding.standing is Standing.WRONG and finding.expected:
        return answer_kind(step).fault(step, entry, walk.paper.reference[step.name] or finding.expected[0].value)
    return entry.fault


def of_formula(walk: Walk, step: Step, verdict: Verdict) -> Ruling:
    mistake = walk.mistake(step.name + SUFFIX)
    earned = {Verdict.CORRECT: 1.0, Verdict.FOLLOW_THROUGH: walk.paper.policy.follow_through}
    return Ruling(verdict, earned.get(verdict, float(mistake == MISPRINT)), mistake)


def of_choice(entry: Entry, is_refused: bool) -> Ruling:
    if is_refused:
        return Ruling(Verdict.WRONG, 0.0)
    return Ruling(VERDICTS_OF_FORM.get(entry.reading.status, Verdict.CORRECT), 1.0)


def _of_value(walk: Walk, step: Step) -> Ruling:
    paper, standing = walk.paper, walk.findings[step.name].standing
    if step.name in walk.charged_at:
        return Ruling(Verdict.FOLLOW_THROUGH, paper.policy.follow_through)
    if standing is Standing.WRONG:
        return Ruling(Verdict.WRONG, _kept_credit(walk, step), walk.mistake(step.name))
    if standing is Standing.FOLLOWS and step.is_exact and walk.is_guesswork:
        return Ruling(Verdict.WRONG, 0.0)
    if standing is Standing.EMPTY or (standing is Standing.SPARED and not _shows_work(walk)):
        return Ruling(Verdict.BLANK, 0.0)
    if standing is Standing.RIGHT or not (slips := walk.slips_behind(step.name)):
        return Ruling(Verdict.CORRECT, 1.0)
    is_manuals_fault = all(walk.mistake(slip) == MISPRINT for slip in slips)
    return Ruling(Verdict.FOLLOW_THROUGH, 1.0 if is_manuals_fault else paper.policy.follow_through)


def _shows_work(walk: Walk) -> bool:
    """A step may be left out for credit only by one who has worked something out."""
    return not walk.is_guesswork and any(not walk.paper.problem.steps[name].options for name in walk.paper.entries)


def _kept_credit(walk: Walk, step: Step) -> float:
    name, paper = step.name, walk.paper
    if walk.mistake(name) != EARLY_ROUNDING.mistake:
        return float(walk.mistake(name) == MISPRINT)
    earlier = earlier_names(paper.problem)
    later = [walk.findings[each].standing for each in paper.entries if each != name and name in earlier[each]]
    has_moved_one = any(name in walk.slips_behind(each) for each in walk.standing(Standing.FOLLOWS))
    is_harmless = Standing.RIGHT in later and not has_moved_one and name not in paper.strict
    return 1.0 if is_harmless else paper.policy.early_rounding
