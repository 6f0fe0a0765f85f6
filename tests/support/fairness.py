"""Trying a problem on simulated students, to find where marking it would be unfair."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from random import Random

from grader.marking import ProblemMark, mark_problem
from grader.simulation import Student, other_option, scaled, simulate
from grader.verdicts import Verdict
from problems.formulas.nodes import Compute
from problems.model import Problem, Step
from problems.text import LANGUAGES, Text
from problems.units import Kind

_FACTORS = (1.3, 10, 0.7, -1)
_HONEST = Text("a student who only rounds", "студент, который только округляет")
_BLANKS = Text("a student who leaves steps blank", "студент, который пропускает шаги")
_SLIPPED = Text("a student who slips at “{step}” only", "студент с единственной ошибкой в шаге «{step}»")


@dataclass(frozen=True, slots=True)
class Unfairness:
    """A step that got a verdict which this student did not deserve."""

    student: Text
    step: str
    verdict: Verdict
    given: Mapping[str, str]
    answers: Mapping[str, str]


def check_fairness(problem: Problem, given: Mapping[str, str], seed: int | str = 0) -> list[Unfairness]:
    """Honest students, one who leaves blanks, and one who slips at each step, all on one variant."""
    trial = _Trial(problem, given, Random(seed))
    return [*trial.honest(), *trial.with_blanks(), *trial.with_slips()]


def random_student(random: Random) -> Student:
    """One who makes no mistake."""
    carries = random.choice(("typed", "typed", "full", "mixed"))
    return Student(random.choice((3, 4)), carries, random.random() < 0.5, random.random() < 0.5)  # type: ignore[arg-type]


def slip_at(step: Step, random: Random) -> Compute:
    if step.options:
        return other_option(step, random.randrange(1, max(2, len(step.options))))
    if step.unit.kind is Kind.COUNT:
        return lambda values: step.formula.compute(values) * 2 + 2
    return scaled(step, random.choice(_FACTORS))


@dataclass(slots=True)
class _Trial:
    problem: Problem
    given: Mapping[str, str]
    random: Random

    def honest(self) -> Iterator[Unfairness]:
        for student in (Student(6), Student(3), *(random_student(self.random) for _ in range(4))):
            yield from self._faults(_HONEST, *self._sit(student), fair={Verdict.CORRECT})

    def with_blanks(self) -> Iterator[Unfairness]:
        for share in (0.2, 0.6):
            blank = [name for name in self.problem.results if self.random.random() < share]
            answers, result = self._sit(replace(random_student(self.random), blank=blank))
            yield from self._faults(_BLANKS, answers, result, fair={Verdict.CORRECT})

    def with_slips(self) -> Iterator[Unfairness]:
        for name in self.problem.results:
            slips = {name: slip_at(self.problem.steps[name], self.random)}
            student = replace(random_student(self.random), slips=slips, iterates_again=self.random.random() < 0.5)
            answers, result = self._sit(student)
            faults = self._faults(
                _SLIPPED.format(step=name), answers, result, {Verdict.CORRECT, Verdict.FOLLOW_THROUGH}
            )
            yield from (fault for fault in faults if fault.step != name)

    def _sit(self, student: Student) -> tuple[dict[str, str], ProblemMark]:
        lang = self.random.choice(LANGUAGES)
        answers = simulate(self.problem, self.given, student, lang, self.random.getrandbits(32))
        return answers, mark_problem(self.problem, self.given, answers, lang)

    def _faults(
        self, student: Text, answers: dict[str, str], result: ProblemMark, fair: set[Verdict]
    ) -> Iterator[Unfairness]:
        for name, mark in result.steps.items():
            if name in answers and mark.verdict not in fair:
                yield Unfairness(student, name, mark.verdict, self.given, answers)
