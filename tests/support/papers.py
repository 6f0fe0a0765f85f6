"""Sample assignments, and a student's way through a paper. Functions that change something commit."""

from contextlib import nullcontext
from hashlib import sha256

from flask import has_app_context

from app.assignments import contents
from app.assignments.contents import shown_problem
from app.assignments.operations import add_item, create_assignment, create_from_preset
from app.assignments.sources import SHIPPED, question_offer, shipped_problem_offer
from app.base import clock
from app.base.db import db
from app.material.library.sources import OWN, offer_of
from app.papers.attempts.operations import enter_answers
from app.papers.dealing.publishing import publish
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, load_paper, papers_of
from app.papers.facts.timing import to_stamp
from app.papers.marks.owed import mark_once
from grader.simulation import Student, scaled, simulate
from problems.presets import presets
from problems.text import Text
from question_bank.presentation import right_answers
from tests.support.authoring import make_course, make_piece

WALL = "plant-design/surface-temperature"
CONTROL_WORK = "plant-design/control-work"


def make_assignment(group, mode="exam", problems=(WALL,), questions=(), published=True, **rules):
    """Fixed items: `problems` are shipped ids, and `questions` are Question objects. `rules` are columns."""
    assignment = create_assignment(group, Text("Sample work", "Работа-пример"), mode)
    for offer in (*map(shipped_problem_offer, problems), *map(question_offer, questions)):
        add_item(assignment, SHIPPED, [offer])
    return _finish(assignment, published, rules)


def make_own_assignment(group, *texts, mode="exam", published=True, **rules):
    """Of problems that are given as the text of their files."""
    assignment, course = (
        create_assignment(group, Text("Sample work", "Работа-пример"), mode),
        make_course(group.teachers[0]),
    )
    for number, text in enumerate(texts):
        add_item(assignment, OWN, [offer_of(make_piece(course, text, name=f"sample-{number}"))])
    return _finish(assignment, published, rules)


def make_control_work(group, published=True, **rules):
    preset = next(preset for preset in presets("plant-design") if preset.id == CONTROL_WORK)
    return _finish(create_from_preset(group, preset), published, rules)


def _finish(assignment, published, rules):
    # A random seed would now and then make a test's slip equal the manual's misprint, which keeps its credit.
    assignment.seed = sha256(f"sample {assignment.id}".encode()).hexdigest()[:32]
    for name, value in rules.items():
        assert hasattr(assignment, name), name
        setattr(assignment, name, value)
    if published:
        publish(assignment)
    db.session.commit()
    return assignment


def paper_of(assignment, student) -> Attempt:
    """The student's latest paper, read afresh."""
    return load_paper([paper.id for paper in papers_of(assignment) if paper.student_id == student.id][-1], WITH_MARKS)


def solved(attempt, lang="en", **slips):
    """Right answers by field. `q=2` doubles the step q, and later steps follow from it."""
    typed = {}
    for part in attempt.parts:
        if part.entry.kind == "problem":
            problem = shown_problem(part)
            wrong = {name: scaled(problem.steps[name], by) for name, by in slips.items() if name in problem.steps}
            answers = simulate(problem, part.variant["given"], Student(digits=6, slips=wrong), lang, seed=0)
        else:
            answers = right_answers(contents.question(part.digest), part.variant, lang)
        typed |= {part.field(name): text for name, text in answers.items()}
    return typed


def hand_in(attempt, typed=None, lang="en"):
    """Answer, end and mark a paper with no requests. By default every answer is right."""
    enter_answers(attempt, solved(attempt, lang) if typed is None else typed, lang)
    db.session.commit()
    return attempt


def start(client, attempt, **form):
    return client.post(f"/work/{attempt.id}/start", data=form)


def save(client, attempt, typed, lang="en", stamp=None):
    stamp = to_stamp(clock.now()) if stamp is None else stamp
    answers = [{"field": field, "text": text, "lang": lang, "stamp": stamp} for field, text in typed.items()]
    return client.post(f"/work/{attempt.id}/answers", json={"answers": answers})


def submit(client, attempt):
    """Hand in, and then mark the paper as the worker would."""
    response = client.post(f"/work/{attempt.id}/hand-in")
    with client.application.app_context() if not has_app_context() else nullcontext():
        mark_once(attempt.id)
    return response
