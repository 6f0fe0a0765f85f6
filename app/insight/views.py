from statistics import fmean, median

from flask import Blueprint, render_template
from flask_babel import lazy_gettext as _l

from app.assignments import contents
from app.assignments.blueprint import load_assignment
from app.assignments.tabs import add_tab
from app.insight.figures import FEWEST, histogram
from app.insight.mistakes import MISTAKES
from app.insight.report import report
from app.results.settling import settle_for_page
from app.web import access
from app.web.language import current_lang

blueprint = Blueprint("insight", __name__)
add_tab(_l("Insight"), "insight.page", order=30)


@blueprint.get("/assignments/<int:assignment_id>/insight")
@access.teacher
def page(assignment_id: int) -> str:
    assignment = load_assignment(assignment_id)
    settle_for_page(assignment)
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
