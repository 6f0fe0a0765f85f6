import io
import re

from flask import Blueprint, abort, render_template, send_file
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l
from wtforms import SelectChoice

from app.assignments.blueprint import load_assignment, to_page
from app.assignments.tabs import add_tab
from app.base.db import db
from app.base.web.language import current_lang
from app.papers.facts.queries import GROUP_PARTS
from app.people.identity import access
from app.printing import wording
from app.printing.basis import is_outdated
from app.printing.forms import DOCUMENT_NAMES, LANGUAGE_NAMES, PrintForm
from app.printing.models import Printout
from app.printing.operations import order_printout, printouts_of
from app.printing.queries import latest_papers
from app.printing.tasks import KEPT_DAYS

blueprint = Blueprint("printing", __name__)
add_tab(_l("Print"), "printing.page", order=85, in_draft=True)


@blueprint.route("/assignments/<int:assignment_id>/print", methods=["GET", "POST"])
@access.teacher
def page(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    printouts = printouts_of(assignment)
    papers = latest_papers(assignment, GROUP_PARTS) if printouts else latest_papers(assignment)
    form = PrintForm(lang=current_lang())
    students = (SelectChoice(str(paper.student_id), paper.student.name) for paper in papers)
    form.student.choices = [SelectChoice("0", _("The whole group")), *students]
    if papers and form.validate_on_submit():
        order_printout(assignment, form.order(), form.student.data or None)
        db.session.commit()
        return to_page(".page", assignment)
    return render_template(
        "printing/page.html",
        assignment=assignment,
        form=form,
        papers=papers,
        printouts=printouts,
        outdated=[printout for printout in printouts if is_outdated(printout, papers)],
        documents=DOCUMENT_NAMES,
        languages=LANGUAGE_NAMES,
        kept_days=KEPT_DAYS,
    )


@blueprint.get("/printouts/<int:printout_id>")
@access.teacher
def download(printout_id: int) -> ResponseReturnValue:
    printout = access.load_for_teacher(Printout, printout_id)
    if printout.pdf is None:
        abort(404)
    assignment, lang = printout.assignment, printout.order["lang"]
    whose = printout.student or assignment.group
    names = (assignment.title[lang], whose.name, wording.words(assignment, lang)[printout.order["document"]])
    name = " - ".join(" ".join(re.findall(r"[\w-]+", name))[:40] for name in names)
    response = send_file(io.BytesIO(printout.pdf), "application/pdf", as_attachment=True, download_name=f"{name}.pdf")
    response.cache_control.no_store = True
    return response


@blueprint.post("/printouts/<int:printout_id>/delete")
@access.teacher
def delete(printout_id: int) -> ResponseReturnValue:
    printout = access.load_for_teacher(Printout, printout_id)
    assignment = printout.assignment
    db.session.delete(printout)
    db.session.commit()
    return to_page(".page", assignment)
