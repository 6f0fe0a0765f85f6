"""What teachers and students do about one step's mark."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.base.db import db
from app.base.web.forms import Form, errors_at
from app.papers.facts.models import Attempt, Mark
from app.papers.marks import audit
from app.papers.marks.marked import PANELS, Panel
from app.papers.marks.release import may_see_results
from app.people.identity import access
from app.people.identity.sessions import viewer
from app.review.decisions import operations
from app.review.decisions.blueprint import blueprint
from app.review.decisions.forms import AppealForm, CommentForm, CreditForm

PANELS.append(Panel("step", "decisions/step.html"))
PANELS.append(
    Panel("paper", "decisions/history.html", lambda paper: viewer().teacher and audit.changes(Attempt.id == paper.id))
)


@blueprint.post("/marks/<int:mark_id>")
@access.teacher
def override(mark_id: int) -> ResponseReturnValue:
    mark, form = _teachers_mark(mark_id), CreditForm()
    is_undone = "undo" in request.form
    if is_undone or form.validate():
        with errors_at(form.comment):
            credit, comment = (None, "") if is_undone else (form.share, form.comment.data)
            operations.override(operations.locked_mark(mark), credit, comment, access.current_teacher())
            return _saved(mark, "written")
    return _again(mark, form, "override")


@blueprint.post("/marks/<int:mark_id>/reply")
@access.teacher
def reply(mark_id: int) -> ResponseReturnValue:
    mark, form = _teachers_mark(mark_id), CreditForm()
    is_kept = "keep" in request.form
    if CommentForm().validate() if is_kept else form.validate():
        with errors_at(form.comment):
            credit = None if is_kept else form.share
            operations.answer_appeal(operations.locked_mark(mark), credit, form.comment.data, access.current_teacher())
            return _saved(mark, "appeals")
    elif is_kept:
        form.validate()
    return _again(mark, form, "reply")


@blueprint.post("/marks/<int:mark_id>/appeal")
@access.student
def appeal(mark_id: int) -> ResponseReturnValue:
    mark, form = access.load(Mark, mark_id), AppealForm()
    paper = access.load_for_student(Attempt, mark.part.attempt_id)
    if not may_see_results(paper):
        abort(404)
    if form.validate():
        with errors_at(form.text):
            operations.send_appeal(operations.locked_mark(mark), form.text.data)
            db.session.commit()
            return redirect(url_for("attempts.paper", attempt_id=paper.id, _anchor=f"mark-{mark.id}"))
    return _again(mark, form, "appeal")


def _teachers_mark(mark_id: int) -> Mark:
    mark = access.load(Mark, mark_id)
    access.load_for_teacher(Attempt, mark.part.attempt_id)
    return mark


def _saved(mark: Mark, queue: str) -> ResponseReturnValue:
    db.session.commit()
    paper = mark.part.attempt
    if "in_queue" not in request.form:
        return redirect(url_for("results.paper", attempt_id=paper.id, _anchor=f"mark-{mark.id}"))
    flash(_("Saved for %(name)s.", name=paper.student.name))
    return redirect(url_for("review.queue", assignment_id=paper.assignment_id, _anchor=queue))


def _again(mark: Mark, form: Form, action: str) -> ResponseReturnValue:
    """The form on a page of its own, with its errors and all that was typed."""
    return render_template("decisions/again.html", mark=mark, form=form, action=action, paper=mark.part.attempt), 400
