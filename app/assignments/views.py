"""Creating an assignment."""

from flask import abort, render_template, request
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from app.assignments import operations
from app.assignments.blueprint import blueprint, load_assignment, to_page
from app.assignments.forms import NewForm
from app.assignments.models import Assignment, Mode
from app.assignments.tabs import tabs_of
from app.base.db import db
from app.people.identity import access
from app.people.identity.models import Group
from problems.catalogue import courses
from problems.presets import Preset, presets
from problems.text import Text


@blueprint.app_template_global()
def has_assignments(group: Group) -> bool:
    return db.session.scalar(select(Assignment.id).filter_by(group_id=group.id).limit(1)) is not None


@blueprint.route("/groups/<int:group_id>/assignments/new", methods=["GET", "POST"])
@access.teacher
def new(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    form = NewForm()
    if form.validate_on_submit():
        assignment = operations.create_assignment(group, Text(form.title.data, form.title.data), form.mode.data)
        db.session.commit()
        return to_page(".library", assignment)
    ready = [(course, sorted(found, key=_is_exam)) for course in courses() if (found := presets(course.id))]
    return render_template("assignments/new.html", group=group, form=form, ready=ready)


@blueprint.post("/groups/<int:group_id>/assignments/ready")
@access.teacher
def set_ready(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    ready = {preset.id: preset for course in courses() for preset in presets(course.id)}
    assignment = operations.create_from_preset(group, ready.get(request.form.get("preset", "")) or abort(404))
    db.session.commit()
    return to_page("assignments.show", assignment)


@blueprint.get("/assignments/<int:assignment_id>")
@access.teacher
def show(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    return to_page(tabs_of(assignment)[0].endpoint, assignment)


@blueprint.post("/assignments/<int:assignment_id>/mode")
@access.teacher
def change_mode(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    if request.form.get("mode") not in list(Mode):
        abort(400)
    operations.require_draft(assignment)
    operations.apply_mode(assignment, request.form["mode"])
    db.session.commit()
    return to_page("conduct.rules", assignment)


def _is_exam(preset: Preset) -> bool:
    return preset.mode == Mode.EXAM
