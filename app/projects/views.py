"""The teacher's pages of a project: students by stages, due dates, and variants."""

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.assignments.models import Assignment
from app.base.db import db
from app.base.web.language import current_lang
from app.papers.facts.models import Attempt
from app.papers.marks.marked import marked_page
from app.papers.marks.owed import catch_up
from app.people.identity import access
from app.projects import operations, progress, stages
from app.projects.forms import DatesForm, NumbersForm
from app.projects.models import Enrolment, Project
from problems.projects import catalogue

blueprint = Blueprint("projects", __name__)
blueprint.add_app_template_global(progress.of_group, "projects_of_group")


@blueprint.post("/projects")
@access.teacher
def create() -> ResponseReturnValue:
    group = access.load_group(request.form.get("group", 0, type=int))
    if (project_id := request.form.get("project", "")) not in catalogue.project_ids():
        abort(404)
    uses_manual, reveals = request.form.get("variants") == "manual", request.form.get("slips") == "reveal"
    project = operations.set_project(group, catalogue.source(project_id), uses_manual, reveals)
    db.session.commit()
    flash(_("The project is set. Every student has a variant, and can begin the first stage."))
    return _to(".table", project)


@blueprint.get("/projects/<int:project_id>")
@access.teacher
def table(project_id: int) -> str:
    project = access.load_for_teacher(Project, project_id)
    catch_up(Attempt.assignment.has(Assignment.project_id == project.id))
    return render_template("projects/table.html", project=project, rows=progress.where(Project.id == project.id))


@blueprint.get("/enrolments/<int:enrolment_id>/stages/<int:number>")
@access.teacher
def stage(enrolment_id: int, number: int) -> ResponseReturnValue:
    """One student's paper of one stage, reached or not."""
    enrolment = access.load_for_teacher(Enrolment, enrolment_id)
    cells = {cell.number: cell for row in progress.where(Enrolment.id == enrolment.id) for cell in row.cells}
    cell = cells.get(number) or abort(404)
    if cell.paper:
        return redirect(url_for("results.paper", attempt_id=cell.paper.id))
    paper = stages.preview(enrolment, number)
    page = marked_page(paper, {}, current_lang()) if paper else {}
    return render_template("projects/preview.html", enrolment=enrolment, stage=cell.stage, **page)


@blueprint.route("/projects/<int:project_id>/dates", methods=["GET", "POST"])
@access.teacher
def dates(project_id: int) -> ResponseReturnValue:
    project = access.load_for_teacher(Project, project_id)
    form = DatesForm.of(project, current_lang())
    if form.validate_on_submit():
        form.apply(project)
        db.session.commit()
        flash(_("The due dates are saved."))
        return _to(".dates", project)
    return render_template("projects/dates.html", project=project, form=form)


@blueprint.route("/projects/<int:project_id>/variants", methods=["GET", "POST"])
@access.teacher
def variants(project_id: int) -> ResponseReturnValue:
    project = access.load_for_teacher(Project, project_id)
    if not project.uses_manual:
        abort(404)
    rows = progress.where(Project.id == project.id)
    form = NumbersForm.of(rows)
    if form.validate_on_submit() and form.apply(rows):
        db.session.commit()
        flash(_("The variant numbers are saved."))
        return _to(".variants", project)
    return render_template("projects/variants.html", project=project, form=form)


@blueprint.post("/projects/<int:project_id>/release")
@access.teacher
def release(project_id: int) -> ResponseReturnValue:
    project = access.load_for_teacher(Project, project_id)
    operations.release(project, is_shown="hide" not in request.form)
    db.session.commit()
    return _to(".table", project)


@blueprint.post("/projects/<int:project_id>/delete")
@access.teacher
def delete(project_id: int) -> ResponseReturnValue:
    project = access.load_for_teacher(Project, project_id)
    db.session.delete(project)
    db.session.commit()
    flash(_("The project is deleted."))
    return redirect(url_for("conduct.of_group", group_id=project.group_id))


def _to(endpoint: str, project: Project) -> ResponseReturnValue:
    return redirect(url_for(endpoint, project_id=project.id))
