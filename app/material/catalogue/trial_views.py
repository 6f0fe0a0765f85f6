"""Trying a shipped problem as a student would."""

import secrets
from typing import Any

from flask import abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.assignments.sources import shipped_problem_offer
from app.base.web.language import current_lang
from app.material.catalogue import trials
from app.material.catalogue.views import blueprint, load_course
from app.papers.attempts import readings
from app.papers.facts import answers
from app.papers.facts.models import Attempt
from app.papers.marks.marked import marked_part
from app.people.identity import access
from problems import catalogue

_SEEDS = 1_000_000


@blueprint.get("/<course_id>/problems/<name>")
@access.teacher
def fresh(course_id: str, name: str) -> ResponseReturnValue:
    """The variant is in the address, so it outlives a reload or a change of language."""
    return redirect(url_for(".trial", course_id=course_id, name=name, seed=secrets.randbelow(_SEEDS)))


@blueprint.route("/<course_id>/problems/<name>/<int:seed>", methods=["GET", "POST"])
@access.teacher
def trial(course_id: str, name: str, seed: int) -> str:
    paper, lang = _load_paper(course_id, name, seed), current_lang()
    [part] = paper.parts
    typed = trials.sent_answers(paper, request.form, lang)
    page = {"course": load_course(course_id), "problem": catalogue.entry(part.entry.ref), "attempt": paper}
    if "finish" not in request.form:
        sheet, others = trials.checked_sheet(paper, typed, lang), trials.other_formulas(part, lang)
        return render_template("catalogue/trial.html", sheet=sheet, other_formulas=others, **page)
    if typed:
        trials.finish(paper, typed)
    else:
        paper.started_at = None
    marked = marked_part(part, answers.of_part(typed, part.position), lang)
    return render_template("catalogue/solved.html", parts=[marked], panels=[], typed=typed, **page)


@blueprint.post("/<course_id>/problems/<name>/<int:seed>/reading")
@access.teacher
def reading(course_id: str, name: str, seed: int) -> dict[str, Any]:
    [part] = _load_paper(course_id, name, seed).parts
    match request.get_json(silent=True):
        case {"field": str(field), "text": str(text)}:
            name = field.partition(".")[2]
        case _:
            abort(400)
    return readings.read(part, name, text, current_lang())


def _load_paper(course_id: str, name: str, seed: int) -> Attempt:
    if (problem_id := f"{course_id}/{name}") not in load_course(course_id).problems or seed >= _SEEDS:
        abort(404)
    return trials.trial_paper(shipped_problem_offer(problem_id), seed)
