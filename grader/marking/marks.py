"""From a variant and typed text to verdicts, credit and feedback."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from grader.marking import feedback
from grader.marking.choices import review_with_choices
from grader.marking.diagnosis import Diagnosis, diagnose
from grader.marking.entries import BLANK, Entry, read_entry
from grader.marking.misreading import misreading
from grader.marking.paper import Paper, reference
from grader.marking.results import Carried, ProblemMark, StepMark
from grader.marking.review import earlier_names
from grader.marking.walk import Standing, Walk
from grader.mistakes.early_rounding import EARLY_ROUNDING
from grader.mistakes.misread_given import MISREAD_GIVEN
from grader.mistakes.slip import Slip, named
from grader.mistakes.stopped_early import STOPPED_EARLY
from grader.policy import DEFAULT_POLICY, Policy
from grader.reading import Status, warning
from grader.scores import problem_score
from grader.verdicts import VERDICTS_OF_FORM, Verdict
from problems.model import Given, Problem, Step
from problems.steps.reading import MISPRINT
from problems.text import Lang, Text

_FEWEST_GUESSES = 3
_NO_MISREADINGS = (MISPRINT, EARLY_ROUNDING.mistake, STOPPED_EARLY.mistake)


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
) -> ProblemMark:
    """Raises `SolveError` if the givens make no sense, and nothing for any answer.

    Steps that are not `asked` act as hidden ones. `typed_in` gives an answer's language where it is not `lang`.
    For a later stage of a project, `given` holds the right values and `own_givens` what the student brings instead.
    """
    names = [name for name in problem.results if asked is None or name in asked]
    languages = typed_in or {}
    entries = {
        name: read_entry(problem, problem.quantity(name), answers[name], languages.get(name, lang), policy.unit_shown)
        for name in (*problem.choices, *names)
        if name in answers
    }
    answered = {name: entries[name] for name in names if entries.get(name, BLANK).value is not None}
    choices = {name: entry for name, entry in entries.items() if name in problem.givens}
    brought = {name: own for name, own in (own_givens or {}).items() if name in problem.givens}
    walk, refused = review_with_choices(Paper(problem, policy, reference(problem, given), answered, brought), choices)
    marker = _Marker(walk)
    steps = {
        name: marker.mark(problem.steps[name], entries.get(name, BLANK))
        for name in names
        if walk.findings[name].standing is not Standing.ABSENT
    }
    chosen = _mark_choices(problem, choices, refused)
    score = problem_score([mark.credit for mark in steps.values()], [mark.credit for mark in chosen.values()])
    return ProblemMark(score, chosen | steps, _carried(walk))


def _mark_choices(problem: Problem, choices: Mapping[str, Entry], refused: Collection[str]) -> dict[str, StepMark]:
    return {
        name: _mark_choice(problem.givens[name], entry, name in refused)
        for name, entry in choices.items()
        if entry.reading.status is not Status.BLANK
    }


def _mark_choice(given: Given, entry: Entry, is_refused: bool) -> StepMark:
    if is_refused:
        return StepMark(Verdict.WRONG, 0.0, None, feedback.CHOICE_REFUSED, entry.read_as)
    verdict = VERDICTS_OF_FORM.get(entry.reading.status, Verdict.CORRECT)
    return StepMark(verdict, 1.0, None, warning(entry.reading, given.unit) or feedback.CHOICE_TAKEN, entry.read_as)


def _carried(walk: Walk) -> dict[str, Carried]:
    others, sources = walk.own.others, walk.sources
    return {name: Carried(value, name in sources, others.get(name, ())) for name, value in walk.own.values.items()}


@dataclass(slots=True)
class _Marker:
    walk: Walk
    diagnoses: dict[str, Diagnosis | None] = field(init=False)
    charged_at: dict[str, str] = field(init=False)  # a wrong step, and the earlier one that pays for its slip
    is_guesswork: bool = field(init=False)

    def __post_init__(self) -> None:
        paper, findings = self.walk.paper, self.walk.findings
        self.diagnoses = {
            name: diagnose(paper, paper.problem.steps[name], paper.entries[name], findings[name])
            for name in self.walk.standing(Standing.WRONG)
        }
        self.charged_at = {}
        self._charge_unseen_slips_once()
        self._charge_a_misreading_once()
        numbers = [name for name in paper.entries if not paper.problem.steps[name].is_exact]
        has_no_work = all(name in self.diagnoses and not self.diagnoses[name] for name in numbers)
        self.is_guesswork = paper.filler is not None or (has_no_work and len(numbers) >= _FEWEST_GUESSES)

    def mark(self, step: Step, entry: Entry) -> StepMark:
        verdict, credit, mistake, sentences = self._on_its_value(step)
        status, paper = entry.reading.status, self.walk.paper
        is_right = verdict is Verdict.CORRECT
        if status is not Status.QUANTITY and not (status is Status.BLANK and credit):
            verdict = VERDICTS_OF_FORM[status]
            has_right_number = status is Status.BARE_NUMBER and mistake in (None, MISPRINT)
            credit *= paper.policy.missing_unit if has_right_number else 0.0
            mistake = mistake if credit else None
            sentences = [warning(entry.reading, step.unit) or feedback.BLANK]
        right = paper.reference[step.name]
        # An unreadable answer is asked for again, so it must not bring the right one.
        if paper.policy.reveal and not is_right and right is not None and status is not Status.UNREADABLE:
            text = feedback.joined(sentences, feedback.shown(paper.problem, step, right))
        else:
            text = sentences[0] if len(sentences) == 1 else feedback.joined(sentences)
        return StepMark(verdict, credit, mistake, text, entry.read_as)

    def _on_its_value(self, step: Step) -> tuple[Verdict, float, str | None, list[Text]]:
        finding = self.walk.findings[step.name]
        if finding.standing is Standing.RIGHT:
            return Verdict.CORRECT, 1.0, None, [feedback.correct(finding.has_drifted)]
        if first := self.charged_at.get(step.name):
            sentence = feedback.same_slip(self.walk.paper.problem.steps[first])
            return Verdict.FOLLOW_THROUGH, self.walk.paper.policy.follow_through, None, [sentence]
        if finding.standing is Standing.WRONG:
            diagnosis = self.diagnoses[step.name]
            sentences = feedback.wrong(step, diagnosis, step.name in self.walk.blamed)
            return Verdict.WRONG, self._kept_credit(step.name), self._mistake(step.name), sentences
        if finding.standing is Standing.FOLLOWS and self.is_guesswork and step.is_exact:
            return Verdict.WRONG, 0.0, None, feedback.wrong(step, None)
        if finding.standing is Standing.EMPTY or (finding.standing is Standing.SPARED and not self._shows_work()):
            return Verdict.BLANK, 0.0, None, [feedback.BLANK]
        return self._following(step.name, finding.standing is Standing.SPARED)

    def _following(self, name: str, is_spared: bool) -> tuple[Verdict, float, None, list[Text]]:
        problem, slips = self.walk.paper.problem, self.walk.slips_behind(name)
        if not slips:
            return Verdict.CORRECT, 1.0, None, [feedback.NOTHING_TO_FIND if is_spared else feedback.correct(True)]
        first = next(each for each in (*problem.givens, *problem.steps) if each in slips)
        sentence = feedback.NOTHING_TO_FIND if is_spared else feedback.follows(problem.quantity(first))
        is_manuals_fault = all(self._mistake(slip) == MISPRINT for slip in slips)
        credit = 1.0 if is_manuals_fault else self.walk.paper.policy.follow_through
        return Verdict.FOLLOW_THROUGH, credit, None, [sentence]

    def _charge_unseen_slips_once(self) -> None:
        """One slip in a hidden step shows in every answer that uses it, and only the first pays."""
        firsts: dict[Slip, str] = {}
        for name, diagnosis in self.diagnoses.items():
            if diagnosis and (first := firsts.setdefault(diagnosis.slip, name)) != name and diagnosis.unseen_at:
                self.charged_at[name] = first

    def _charge_a_misreading_once(self) -> None:
        wrong = [name for name in self.diagnoses.keys() - self.charged_at if self._mistake(name) not in _NO_MISREADINGS]
        if found := misreading(self.walk, wrong):
            given, (first, *later) = found
            self.diagnoses[first] = self.diagnoses[first] or Diagnosis(replace(MISREAD_GIVEN, what=named(given)), False)
            self.charged_at |= dict.fromkeys(later, first)

    def _shows_work(self) -> bool:
        """A step may be left out for credit only by one who has worked something out."""
        steps = self.walk.paper.problem.steps
        return not self.is_guesswork and any(not steps[name].options for name in self.walk.paper.entries)

    def _mistake(self, name: str) -> str | None:
        diagnosis = self.diagnoses.get(name)
        return diagnosis.slip.mistake if diagnosis else None

    def _kept_credit(self, name: str) -> float:
        mistake, paper = self._mistake(name), self.walk.paper
        if mistake != EARLY_ROUNDING.mistake:
            return float(mistake == MISPRINT)
        earlier = earlier_names(paper.problem)
        later = [self.walk.findings[each].standing for each in paper.entries if each != name and name in earlier[each]]
        is_harmless = Standing.RIGHT in later and not any(
            name in self.walk.slips_behind(each) for each in self.walk.standing(Standing.FOLLOWS)
        )
        return 1.0 if is_harmless else paper.policy.early_rounding
