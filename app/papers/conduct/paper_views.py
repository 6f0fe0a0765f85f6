"""Who gets which paper: variant numbers, previews, and more time or another attempt."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l
from flask_babel import ngettext

from app.assignments import keys
from app.assignments.blueprint import is_valid, load_assignment, to_page
from app.assignments.tabs import add_tab
from app.base.db import db
from app.base.web.filters import date_and_time
from app.base.web.language import current_lang
from app.papers.attempts.operations import submit
from app.papers.conduct import operations
from app.papers.conduct.blueprint import blueprint
from app.papers.conduct.forms import MinutesForm, RetakeForm
from app.papers.dealing import publishing
from app.papers.facts import timing
from app.papers.facts.models import Attempt, Extension
from app.papers.facts.queries import papers_of
from app.papers.facts.words import EndedBy
from app.papers.marks.marked import marked_page
from app.papers.marks.owed import catch_up, mark_once
from app.papers.marks.standing import standings
from app.people.identity import access
from problems.errors import InputError

add_tab(_l("Papers"), "conduct.papers", order=80, in_draft=True, section="set-up")


@blueprint.get("/assignments/<int:assignment_id>/papers")
@access.teacher
def papers(assignment_id: int) -> str:
    assignment = load_assignment(assignment_id)
    if assignment.published_at:
        catch_up(Attempt.assignment_id == assignment.id)
        rows = [(row.latest.student, row) for row in standings(papers_of(assignment), for_teacher=True)]
        numbers = {student.id: row.latest.manual_number for student, row in rows if row.latest.manual_number}
    else:
        rows = [(student, None) for student in assignment.group.active_students]  # type: ignore[misc]
        numbers = publishing.manual_numbers(assignment, assignment.group.active_students)
    return render_template("conduct/papers.html", assignment=assignment, rows=rows, numbers=numbers)


@blueprint.post("/assignments/<int:assignment_id>/numbers")
@access.teacher
def set_numbers(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    typed = {key.removeprefix("number-"): text for key, text in request.form.items() if key.startswith("number-")}
    publishing.set_manual_numbers(assignment, typed)
    db.session.commit()
    flash(_("The variant numbers are saved."))
    return to_page(".papers", assignment)


@blueprint.get("/assignments/<int:assignment_id>/preview/<int:student_id>")
@access.teacher
def preview(assignment_id: int, student_id: int) -> ResponseReturnValue:
    """The very paper that publishing would give this student."""
    assignment = load_assignment(assignment_id)
    if assignment.published_at:
        return to_page(".papers", assignment)
    seats, short = publishing.plan(assignment)
    seat = next((seat for seat in seats if seat.student.id == student_id), None) or abort(404)
    page = marked_page(publishing.as_paper(assignment, seat), {}, current_lang())
    unconfirmed = keys.unconfirmed(access.current_teacher(), [entry for entry, _variant in seat.parts])
    return render_template("conduct/preview.html", assignment=assignment, short=short, unconfirmed=unconfirmed, **page)


@blueprint.post("/assignments/<int:assignment_id>/extend")
@access.teacher
def extend_everyone(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    if is_valid(form := MinutesForm(zone=assignment.group.zone)):
        count = operations.extend_everyone(assignment, form["minutes"].data, form.ran_out_since.data)
        db.session.commit()
        flash(ngettext("%(num)d paper has more time.", "%(num)d papers have more time.", count))
    return to_page("live.page", assignment)


@blueprint.post("/papers/<int:attempt_id>/extend")
@access.teacher
def extend(attempt_id: int) -> ResponseReturnValue:
    """More minutes for an unfinished paper; a finished one is reopened with them."""
    attempt = access.load_for_teacher(Attempt, attempt_id)
    if is_valid(form := MinutesForm(zone=attempt.assignment.group.zone)):
        attempt = operations.give_time(attempt, form["minutes"].data)
        db.session.commit()
        flash(_until_when(attempt))
    return _to_paper(attempt)


@blueprint.post("/papers/<int:attempt_id>/retake")
@access.teacher
def retake(attempt_id: int) -> ResponseReturnValue:
    attempt = access.load_for_teacher(Attempt, attempt_id)
    if not is_valid(form := RetakeForm(zone=attempt.assignment.group.zone)):
        return _to_paper(attempt)
    try:
        attempt = operations.give_window(attempt, form.own_close.data)
    except InputError as error:
        db.session.rollback()
        flash(error.message(current_lang()), "error")
    else:
        db.session.commit()
        flash(_until_when(attempt))
    return _to_paper(attempt)


@blueprint.post("/papers/<int:attempt_id>/cancel")
@access.teacher
def cancel_retake(attempt_id: int) -> ResponseReturnValue:
    earlier = operations.cancel_retake(access.load_for_teacher(Attempt, attempt_id))
    db.session.commit()
    flash(_("The attempt is cancelled."))
    return _to_paper(earlier)


@blueprint.post("/extensions/<int:extension_id>/withdraw")
@access.teacher
def withdraw_extension(extension_id: int) -> ResponseReturnValue:
    extension = access.load_for_teacher(Extension, extension_id)
    operations.withdraw(extension)
    db.session.commit()
    flash(_("The extra time is taken back."))
    if extension.attempt_id:
        return redirect(url_for("results.paper", attempt_id=extension.attempt_id))
    return to_page("live.page", extension.assignment)


@blueprint.post("/papers/<int:attempt_id>/collect")
@access.teacher
def collect(attempt_id: int) -> ResponseReturnValue:
    attempt = access.load_for_teacher(Attempt, attempt_id)
    submit(attempt, EndedBy.TEACHER)
    db.session.commit()
    mark_once(attempt.id)
    return _to_paper(attempt)


def _until_when(attempt: Attempt) -> str:
    name, end = attempt.student.name, attempt.ends_at or timing.closes_at(attempt)
    if end is None:
        return _("%(name)s can now take this paper.", name=name)
    return _("%(name)s can work until %(time)s.", name=name, time=date_and_time(end, attempt.assignment.group))


def _to_paper(attempt: Attempt) -> ResponseReturnValue:
    return redirect(url_for("results.paper", attempt_id=attempt.id))
