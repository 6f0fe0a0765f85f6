"""Sample questions, and papers that answer them in words."""

from app.assignments import contents
from app.papers.facts.models import Ruling
from app.papers.facts.queries import papers_of
from app.papers.facts.words import RulingKind
from question_bank.model import read_question
from question_bank.presentation import present
from tests.support.papers import hand_in, paper_of

COLOURS = [{"text": "Red", "right": True}, "Green", "Blue"]


def question(kind="single", name="sample", **keys):
    keys = keys or ({"options": COLOURS} if kind == "single" else {})
    return read_question({"id": name, "type": kind, "text": f"Sample question {name}"} | keys)


def papers(assignment):
    return [paper_of(assignment, paper.student) for paper in papers_of(assignment)]


def picking(paper, label, position=1):
    """The answer that picks the option with these words."""
    part = paper.parts[position - 1]
    [field] = present(contents.question(part.digest), part.variant, "en").fields
    return {part.field(field.name): next(offer.value for offer in field.offers if offer.label == label)}


def hand_in_picks(assignment, *labels):
    return [hand_in(paper, picking(paper, label)) for paper, label in zip(papers(assignment), labels, strict=False)]


def scores(assignment):
    return [paper.score for paper in papers(assignment)]


def mark_of(paper, step="answer"):
    return next(mark for part in paper.parts for mark in part.marks if mark.step == step)


def rule(mark, credit):
    """An override as a bare fact. Call it inside `changing_marks`."""
    mark.part.rulings.append(Ruling(kind=RulingKind.OVERRIDE, step=mark.step, about=mark.typed, credit=credit))
