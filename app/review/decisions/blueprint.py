from flask import Blueprint
from flask_babel import lazy_gettext as _l
from wtforms import Field

from app.papers.marks.audit import step_labels
from app.review.decisions.forms import AppealForm, CreditForm
from app.review.decisions.operations import can_appeal

blueprint = Blueprint("review", __name__)
blueprint.add_app_template_global(can_appeal)
blueprint.add_app_template_global(step_labels)
blueprint.add_app_template_global(AppealForm, "appeal_form")
blueprint.add_app_template_global(CreditForm, "credit_form")
_REASONS = {
    "marked": _l("The paper is marked"),
    "reopened": _l("Reopened"),
    "override": _l("Set by the teacher"),
    "restored": _l("The automatic mark is restored"),
    "appeal": _l("Appeal"),
    "regrade": _l("Regrade"),
    "lateness": _l("The due date or the rule for late work has changed"),
    "late_answers": _l("Late answers accepted"),
    "flagged": _l("Check for copying"),
    "cleared": _l("Own work confirmed"),
    "withheld": _l("Follow-through withheld"),
}
blueprint.record_once(lambda setup: setup.app.jinja_env.globals.update(change_reasons=_REASONS))


@blueprint.app_template_filter()
def numbered(field: Field, number: int) -> Field:
    """Give a field an id of its own, for a page that holds one form many times."""
    field.id = field.label.field_id = f"{field.name}-{number}"
    return field
