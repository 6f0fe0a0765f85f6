"""A group's assignments: listing, ruling, publishing and deleting them."""

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l
from sqlalchemy import distinct, func, select
from sqlalchemy.orm import selectinload

from app.assignments import operations
from app.assignments.blueprint import load_assignment, to_page
from app.assignments.forms import RulesForm
from app.assignments.models import Assignment, Release
from app.assignments.tabs import add_tab, tabs_of
from app.base.db import db
from app.base.web import nav
from app.base.web.language import current_lang
from app.papers.conduct.blueprint import blueprint
from app.papers.conduct.operations import changing_dates, cuts_off
from app.papers.dealing import publishing
from app.papers.facts.models import Attempt
from app.papers.facts.queries import current_papers, papers_of
from app.papers.marks.owed import catch_up
from app.papers.marks.standing import standings
from app.people.identity import access

nav.group_tabs.add(_l("Assignments"), "conduct.of_group", order=10)
add_tab(_l("Rules"), "conduct.rules", order=70, in_draft=True, section="set-up")


@blueprint.get("/groups/<int:group_id>/assignments")
@access.teacher
def of_group(group_id: int) -> str:
    group = access.load_group(group_id)
    query = select(Assignment).filter_by(group_id=group.id, project_id=None).options(selectinload(Assignment.items))
    assignments = db.session.scalars(query.order_by(Assignment.id.desc())).all()
    theirs = Attempt.assignment_id.in_([assignment.id for assignment in assignments])
    catch_up(theirs)
    # A student who began a paper and then left the group counts on both sides.
    students, handed_in = func.count(distinct(Attempt.student_id)), Attempt.submitted_at.is_not(None)
    counting = current_papers(theirs).with_only_columns(Attempt.assignment_id, students.filter(handed_in), students)
    counts = {row[0]: row[1:] for row in db.session.execute(counting.group_by(Attempt.assignment_id))}
    return render_template("conduct/list.html", group=group, assignments=assignments, handed_in=counts)


@blueprint.route("/assignments/<int:assignment_id>/rules", methods=["GET", "POST"])
@access.teacher
def rules(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    is_begun = _is_begun(assignment)
    form = RulesForm.of(assignment, current_lang(), is_begun)
    stopped = 0
    if form.validate_on_submit():
        if cuts_off(assignment.last_moment, form.last_moment) and "stop_now" not in request.form:
            stopped = _still_able_to_work(assignment)
        if not stopped:
            with changing_dates(assignment):
                form.apply(assignment, current_lang())
            db.session.commit()
            flash(_("The rules are saved."))
            return to_page(".rules", assignment)
    slower = [student for student in assignment.group.active_students if student.time_factor != 1]
    page = {"form": form, "is_begun": is_begun, "stopped": stopped, "slower": slower}
    return render_template("conduct/rules.html", assignment=assignment, **page)


@blueprint.post("/assignments/<int:assignment_id>/password")
@access.teacher
def change_password(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    assignment.password_serial += 1
    db.session.commit()
    return to_page("assignments.show", assignment)


@blueprint.post("/assignments/<int:assignment_id>/publish")
@access.teacher
def publish(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    if "release" in request.form and not assignment.published_at:
        release, variants = request.form["release"], request.form.get("variants")
        operations.set_up(assignment, release if release in list(Release) else abort(400), variants == "manual")
        db.session.commit()
    if "preview" in request.form:
        return to_page(".papers", assignment)
    publishing.publish(assignment)
    db.session.commit()
    flash(_("Published. Every student has a paper of their own."))
    if assignment.is_past:
        flash(_("Its closing time has passed, so nobody can start. Change it under Set-up, Rules."), "warning")
    return to_page(tabs_of(assignment)[0].endpoint, assignment)


@blueprint.post("/assignments/<int:assignment_id>/withdraw")
@access.teacher
def withdraw(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    publishing.withdraw(assignment)
    db.session.commit()
    return to_page("assignments.show", assignment)


@blueprint.post("/assignments/<int:assignment_id>/delete")
@access.teacher
def delete(assignment_id: int) -> ResponseReturnValue:
    assignment = load_assignment(assignment_id)
    publishing.require_standalone(assignment)
    db.session.delete(assignment)
    db.session.commit()
    flash(_("The assignment is deleted."))
    return redirect(url_for(".of_group", group_id=assignment.group_id))


def _is_begun(assignment: Assignment) -> bool:
    begun = select(Attempt.id).where(Attempt.assignment_id == assignment.id, Attempt.started_at.is_not(None))
    return db.session.scalar(begun.limit(1)) is not None


def _still_able_to_work(assignment: Assignment) -> int:
    return sum(row.state in ("early", "new", "open") for row in standings(papers_of(assignment), for_teacher=True))
