from statistics import fmean, median

from flask import Blueprint, render_template
from flask_babel import lazy_gettext as _l

from app.assignments import contents
from app.assignments.blueprint import load_assignment
from app.assignments.tabs import add_tab
from app.base.web.language import current_lang
from app.papers.facts.models import Attempt
from app.papers.marks.owed import catch_up
from app.people.identity import access
from app.review.insight.figures import FEWEST, histogram
from app.review.insight.mistakes import MISTAKES
from app.review.insight.report import report

blueprint = Blueprint("insight", __name__)
add_tab(_l("Insight"), "insight.page", order=30)


@blueprint.get("/assignments/<int:assignment_id>/insight")
@access.teacher
def page(assignment_id: int) -> str:
    assignment = load_assignment(assignment_id)
    catch_up(Attempt.assignment_id == assignment.id)
    found = report(assignment, current_lang())
    return render_template(
        "insight/page.html",
        assignment=assignment,
        report=found,
        bins=histogram(found.scores),
        mean=fmean(found.scores) if found.scores else None,
        median=median(found.scores) if found.scores else None,
        mistake_names=MISTAKES,
        fewest=FEWEST,
        question=contents.question,
    )
