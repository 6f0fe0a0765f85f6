from collections.abc import Callable
from typing import Any, NamedTuple

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext as _l
from sqlalchemy import func, select
from wtforms.validators import NumberRange, Optional

from app.assignments import contents
from app.assignments.blueprint import load_assignment
from app.assignments.contents import Snapshot
from app.assignments.keys import entries_of
from app.assignments.models import Entry
from app.assignments.tabs import add_tab
from app.base.db import db
from app.base.web.forms import Form, NumberField
from app.base.web.language import current_lang
from app.papers.facts.models import Attempt, Part
from app.papers.facts.queries import papers_of
from app.papers.marks.owed import catch_up
from app.people.identity import access
from app.review.regrading import editors, operations
from app.review.regrading.models import Cause, Regrade
from app.review.regrading.versions import newest_version
from problems.errors import InputError
from problems.numbers import per_cent

blueprint = Blueprint("regrading", __name__)
blueprint.add_app_template_filter(per_cent)
add_tab(_l("Regrade"), "regrading.index", order=27, section="review")

CAUSES = {
    Cause.KEY: _l("A corrected key"),
    Cause.NEWEST: _l("The newest version"),
    Cause.TOLERANCE: _l("Another tolerance"),
    Cause.DROP: _l("Dropping the item"),
    Cause.RESTORE: _l("Counting the item again"),
}


class ToleranceForm(Form):
    tolerance = NumberField(
        _l("Tolerance, per cent"),
        [Optional(), NumberRange(0.1, 50, _l("Type a number from 0.1 to 50."))],
        description=_l("Leave it empty for the problem's own. Temperatures, counts and sizes keep their own rules."),
    )


class Change(NamedTuple):
    paper: Attempt
    before: float
    after: float
    never_lower: float


@blueprint.get("/assignments/<int:assignment_id>/regrade")
@access.teacher
def index(assignment_id: int) -> str:
    assignment = load_assignment(assignment_id)
    query = (
        select(Part.entry_id, func.count().label("papers"))
        .join(Part.attempt)
        .where(Attempt.assignment_id == assignment.id)
    )
    dealt = {row.entry_id: row.papers for row in db.session.execute(query.group_by(Part.entry_id))}
    entries = {entry: dealt[entry.id] for entry in entries_of(assignment) if entry.id in dealt}
    return render_template("regrading/index.html", assignment=assignment, entries=entries)


@blueprint.route("/entries/<int:entry_id>/regrade", methods=["GET", "POST"])
@access.teacher
def entry(entry_id: int) -> ResponseReturnValue:
    entry, lang = access.load_for_teacher(Entry, entry_id), current_lang()
    if not entry.item.assignment.published_at:
        abort(404)
    cause, status = request.form.get("cause"), 200
    question = contents.question(entry.key_digest) if entry.kind == "question" else None
    form = ToleranceForm(request.form if cause == Cause.TOLERANCE else None, tolerance=_per_cent(entry.tolerance))
    if request.method == "POST":
        status = 400
        try:
            if regrade := _PROPOSALS.get(cause or "", lambda *_: abort(400))(entry, form):
                db.session.commit()
                return redirect(url_for(".regrade", regrade_id=regrade.id))
        except InputError as error:
            db.session.rollback()
            flash(error.message(lang), "error")
    page = render_template(
        "regrading/entry.html",
        assignment=entry.item.assignment,
        entry=entry,
        question=question,
        controls=editors.controls(question.body, lang) if question else [],
        sent=request.form if cause == Cause.KEY else None,
        form=form,
        newer=newest_version(entry),
        history=operations.applied(entry),
        causes=CAUSES,
    )
    return page, status


@blueprint.get("/regrades/<int:regrade_id>")
@access.teacher
def regrade(regrade_id: int) -> str:
    regrade = access.load_for_teacher(Regrade, regrade_id)
    assignment = regrade.entry.item.assignment
    scores = {attempt_id: rest for attempt_id, *rest in regrade.preview or ()}
    changes = [Change(paper, *scores[paper.id]) for paper in papers_of(assignment) if paper.id in scores]
    return render_template(
        "regrading/regrade.html",
        assignment=assignment,
        regrade=regrade,
        changes=changes,
        has_kept_credit=bool(operations.kept_credit(regrade)),
        rising=sum(change.after > change.before for change in changes),
        falling=sum(change.after < change.before for change in changes),
        causes=CAUSES,
    )


@blueprint.post("/regrades/<int:regrade_id>")
@access.teacher
def apply(regrade_id: int) -> ResponseReturnValue:
    regrade = access.load_for_teacher(Regrade, regrade_id)
    teacher = access.current_teacher()
    if "take_back" in request.form:
        operations.take_back_kept_credit(regrade, teacher)
    else:
        catch_up(Attempt.assignment_id == regrade.entry.item.assignment_id)
        if not operations.apply(regrade, "never_lower" in request.form, teacher, request.form.get("basis")):
            db.session.commit()
            # In the address and not flashed, because the page reloads itself when the new preview is ready.
            return redirect(url_for(".regrade", regrade_id=regrade.id, again=1))
    db.session.commit()
    return redirect(url_for(".regrade", regrade_id=regrade.id))


def _per_cent(share: float | None) -> float | None:
    return share and 100 * share


def _propose_key(entry: Entry, _form: ToleranceForm) -> Regrade:
    if entry.kind != "question" or not editors.controls((question := contents.question(entry.key_digest)).body, "en"):
        abort(400)
    key = editors.corrected(question, lambda name: request.form.get(name, "").strip(), current_lang())
    return operations.propose_key(entry, Cause.KEY, Snapshot.of_question(key))


def _propose_newest(entry: Entry, _form: ToleranceForm) -> Regrade:
    if (newest := newest_version(entry)) is None:
        raise InputError("There is no other version of this item.", "Другой версии этого пункта нет.")
    return operations.propose_key(entry, Cause.NEWEST, newest)


def _propose_tolerance(entry: Entry, form: ToleranceForm) -> Regrade | None:
    if not form.validate():
        return None
    typed = form.tolerance.data
    return operations.propose(entry, Cause.TOLERANCE, tolerance=typed and typed / 100)


_PROPOSALS: dict[str, Callable[[Entry, Any], Regrade | None]] = {
    Cause.KEY: _propose_key,
    Cause.NEWEST: _propose_newest,
    Cause.TOLERANCE: _propose_tolerance,
    Cause.DROP: lambda entry, _form: operations.propose(entry, Cause.DROP, dropped=True),
    Cause.RESTORE: lambda entry, _form: operations.propose(entry, Cause.RESTORE, dropped=False),
}
