from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.base.db import db
from app.papers.facts.models import Suspicion
from app.papers.facts.words import Decision
from app.papers.marks.marked import PANELS, Panel
from app.people.identity import access
from app.people.identity.sessions import viewer
from app.review.copying import operations

blueprint = Blueprint("copying", __name__)
# A student is never told whose variant it is.
PANELS.append(Panel("paper", "copying/panel.html", lambda paper: viewer().teacher and operations.suspicions_of(paper)))


@blueprint.post("/flags/<int:flag_id>")
@access.teacher
def decide(flag_id: int) -> ResponseReturnValue:
    flag = access.load_for_teacher(Suspicion, flag_id)
    decision = Decision.WITHHELD if "withhold" in request.form else Decision.CLEARED
    operations.decide(flag, None if "undo" in request.form else decision, access.current_teacher())
    db.session.commit()
    flash(_("Saved for %(name)s.", name=flag.attempt.student.name))
    if "in_queue" in request.form:
        return redirect(url_for("review.queue", assignment_id=flag.attempt.assignment_id))
    return redirect(url_for("results.paper", attempt_id=flag.attempt_id))
