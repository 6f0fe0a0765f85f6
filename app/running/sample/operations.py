"""Building the sample class. Its students are simulated, and their papers are marked like any others."""

from datetime import timedelta
from random import Random

from app.assignments import contents
from app.assignments.contents import shown_problem
from app.assignments.models import Assignment, Mode
from app.assignments.operations import add_item, create_assignment, create_from_preset
from app.assignments.sources import SHIPPED, shipped_problem_offer
from app.base import clock
from app.base.db import db
from app.papers.attempts.operations import enter_answers
from app.papers.dealing.publishing import publish
from app.papers.facts.models import Attempt, Part
from app.papers.facts.queries import GROUP_FACTS, papers_of
from app.papers.facts.words import EndedBy
from app.people.groups.operations import add_students, create_group, usual_zone
from app.people.identity.models import Group, Teacher
from app.review.decisions.operations import can_appeal, send_appeal
from app.running.sample.slips import careless_answers
from grader.verdicts import Verdict
from problems.presets import presets
from problems.text import Lang, Text
from question_bank.presentation import right_answers, wrong_answers

NAME = Text("Sample class", "Группа-пример")
SIZE = 24
# The last few have not started, so that the teacher can sign in as one of them.
FINISHED = 21
_APPEAL = Text(
    "My draft has the right value; I copied it wrongly. Please give me the credit.",
    "В черновике значение верное, ошибка только при переписывании. Прошу засчитать этот шаг.",
)
_PRESET = "plant-design/control-work"
_PRACTICE_PROBLEM = "plant-design/surface-temperature"


def add_sample_class(teacher: Teacher | None, lang: Lang) -> Group:
    """It commits as it goes, so that a running exam never waits for all of it."""
    group = create_group(teacher, NAME[lang], usual_zone(teacher, lang))
    student = Text("Sample student", "Студент-пример")[lang]
    add_students(group, [f"{student} {number:02}" for number in range(1, SIZE + 1)])

    practice = create_assignment(group, Text("Practice: a lagged boiler", "Тренировка: изоляция котла"), Mode.PRACTICE)
    add_item(practice, SHIPPED, [shipped_problem_offer(_PRACTICE_PROBLEM)])
    _sit(practice, SIZE // 2, lang)

    control_work = create_from_preset(group, next(p for p in presets("plant-design") if p.id == _PRESET))
    _sit(control_work, FINISHED, lang)
    control_work.released_at = clock.now()
    _appeal(control_work, lang)
    return group


def _sit(assignment: Assignment, students: int, lang: Lang) -> None:
    publish(assignment)
    db.session.commit()
    for place, attempt in enumerate(papers_of(assignment, *GROUP_FACTS)[:students]):
        # A student is as careful in one assignment as in another.
        care = Random(place).uniform(0.4, 1.0)
        _write(attempt, lang, Random(f"{assignment.mode}/{place}"), care)


def _appeal(assignment: Assignment, lang: Lang) -> None:
    """So that the teacher's queue has something in it."""
    marks = (mark for paper in papers_of(assignment, *GROUP_FACTS) for mark in paper.parts[-1].marks)
    if mark := next((mark for mark in marks if mark.verdict == Verdict.WRONG and can_appeal(mark)), None):
        send_appeal(mark, _APPEAL[lang])


def _write(attempt: Attempt, lang: Lang, rng: Random, care: float) -> None:
    typed = {part.field(name): text for part in attempt.parts for name, text in _answers(part, lang, rng, care).items()}
    enter_answers(attempt, typed, lang)
    attempt.started_at = clock.now() - timedelta(minutes=rng.randint(35, 80))
    attempt.ended_by = EndedBy.STUDENT
    db.session.commit()


def _answers(part: Part, lang: Lang, rng: Random, care: float) -> dict[str, str]:
    if part.entry.kind == "problem":
        return careless_answers(shown_problem(part), part.variant["given"], lang, rng, care)
    answer = right_answers if rng.random() < care else wrong_answers
    return answer(contents.question(part.digest), part.variant, lang)
