"""Copying answers in from paper."""

from dataclasses import asdict

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.assignments.blueprint import load_assignment, to_page
from app.base.db import db
from app.base.web.filters import percent
from app.base.web.language import current_lang
from app.papers.attempts.operations import enter_answers
from app.papers.attempts.sheets import paper_key
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, load_paper, papers_of
from app.people.identity import access
from app.printing import grid
from app.printing.queries import latest_papers
from app.printing.views import blueprint


@blueprint.get("/assignments/<int:assignment_id>/enter")
@access.teacher
def find(assignment_id: int) -> ResponseReturnValue:
    assignment, wanted = load_assignment(assignment_id), request.args.get("paper", "")[:200]
    found = grid.find(papers_of(assignment), wanted)
    if len(found) == 1:
        return redirect(url_for(".enter", attempt_id=found[0].id))
    return render_template("printing/find.html", assignment=assignment, found=found, wanted=wanted)


@blueprint.route("/papers/<int:attempt_id>/enter", methods=["GET", "POST"])
@access.teacher
def enter(attempt_id: int) -> ResponseReturnValue:
    attempt, lang = _load(attempt_id), current_lang()
    cells = grid.cells_of(attempt, lang)
    grid.fill(cells, request.form, lang)
    readings = {cell.name: cell.read(lang) for cell in cells}
    has_errors = any(readings[cell.name].error for cell in cells if cell.is_changed)
    if request.method == "POST" and not has_errors:
        _save(attempt, grid.changed_answers(cells), [cell.box.number for cell in cells if readings[cell.name].warning])
        return _to_next(attempt)
    papers = latest_papers(attempt.assignment)
    page = {"attempt": attempt, "assignment": attempt.assignment, "cells": cells, "readings": readings}
    page |= {"papers": papers, "has_errors": has_errors, "draft_key": paper_key(attempt)}
    return render_template("printing/grid.html", **page), 422 if has_errors else 200


@blueprint.post("/papers/<int:attempt_id>/enter/reading")
@access.teacher
def reading(attempt_id: int) -> ResponseReturnValue:
    attempt, lang = _load(attempt_id), current_lang()
    cell = next((cell for cell in grid.cells_of(attempt, lang) if cell.name == request.form["cell"]), None) or abort(
        404
    )
    cell.text, cell.lang = request.form["text"], lang
    return asdict(cell.read(lang))


def _load(attempt_id: int) -> Attempt:
    return load_paper(access.load_for_teacher(Attempt, attempt_id).id, WITH_MARKS)


def _save(attempt: Attempt, typed: dict[str, str], doubted: list[str]) -> None:
    name = attempt.student.name
    if not typed and "blank" not in request.form:
        flash(_("%(name)s: nothing was changed.", name=name))
        return
    enter_answers(attempt, typed, current_lang())
    db.session.commit()
    flash(_("%(name)s: saved and marked, %(score)s.", name=name, score=percent(attempt.score)))
    if doubted:
        boxes = ", ".join(doubted)
        flash(_("Paper no. %(number)s has warnings in boxes %(boxes)s.", number=attempt.id, boxes=boxes), "warning")


def _to_next(attempt: Attempt) -> ResponseReturnValue:
    """The next paper down the list that is not yet in, and then those above."""
    waiting = [paper for paper in latest_papers(attempt.assignment) if not paper.submitted_at and paper is not attempt]
    if not waiting:
        return to_page("results.table", attempt.assignment)
    below = (paper for paper in waiting if paper.student.position > attempt.student.position)
    return redirect(url_for(".enter", attempt_id=next(below, waiting[0]).id, next=1))
