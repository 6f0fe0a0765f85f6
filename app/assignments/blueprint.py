from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue

from app.assignments import labels
from app.assignments.keys import wording_of
from app.assignments.models import Assignment
from app.assignments.tabs import subtabs_of, tabs_of
from app.base.web.forms import Form
from app.people.identity import access

blueprint = Blueprint("assignments", __name__)
_GLOBALS = {
    "assignment_labels": labels,
    "assignment_tabs": tabs_of,
    "assignment_subtabs": subtabs_of,
    "wording_of": wording_of,
}
blueprint.record_once(lambda setup: setup.app.jinja_env.globals.update(_GLOBALS))


def load_assignment(assignment_id: int) -> Assignment:
    return access.load_for_teacher(Assignment, assignment_id)


def to_page(endpoint: str, assignment: Assignment, **values: str) -> ResponseReturnValue:
    return redirect(url_for(endpoint, assignment_id=assignment.id, **values))  # type: ignore[arg-type]


def is_valid(form: Form) -> bool:
    """For a small form inside a larger page: its errors are shown at the top of that page."""
    if form.validate_on_submit():
        return True
    for field in form:
        for error in field.errors:
            flash(f"{field.label.text}: {error}", "error")
    return False
