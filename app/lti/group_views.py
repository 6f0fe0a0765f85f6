"""A group's LMS tab: who is linked to whom, and how far each assignment's marks have got."""

from collections import Counter

import sqlalchemy as sa
from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from app.assignments.models import Assignment
from app.base.db import db
from app.base.jobs.models import RUNNING, WAITING, Job
from app.base.jobs.work import Task
from app.base.web import nav
from app.base.web.language import current_lang
from app.lti import extra, members, operations
from app.lti.marks import lines_of
from app.lti.matching import Signs
from app.lti.messages import COLUMN_SCOPE
from app.lti.models import Column, Course, Member, Score
from app.lti.passback import columns_of, owe_column, send_marks
from app.lti.tasks import owe_roster, sync_roster
from app.people.identity import access

blueprint = Blueprint("lti", __name__)
if extra.is_installed():
    nav.group_tabs.add(_l("LMS"), "lti.of_group", order=80, when=operations.has_platforms)


@blueprint.get("/groups/<int:group_id>/lms")
@access.teacher
def of_group(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    course = operations.course_of(group)
    if course is None:
        return render_template("lti/not_connected.html", group=group)
    people, assignments = members.members_of(course), operations.published_assignments(course)
    columns = columns_of(course)
    sent = {column.assignment_id for column in columns}
    return render_template(
        "lti/course.html",
        group=group,
        course=course,
        members=people,
        unlinked={student: Signs.of(student) for student in members.unlinked_students(course, people)},
        signs_of=Signs.of,
        columns={column: Counter(line.state for line in lines_of(column)) for column in columns},
        unsent=[assignment for assignment in assignments if assignment.id not in sent],
        makes_columns=_makes_columns(course),
        roster_job=_pending_job(sync_roster, course.id),
    )


@blueprint.post("/groups/<int:group_id>/lms/roster")
@access.teacher
def read_roster(group_id: int) -> ResponseReturnValue:
    course = _load_course(group_id)
    if not course.members_url:
        abort(409, _("The LMS does not share this course's list. Students join it when they first open a link."))
    course.fault = None
    owe_roster(course)
    return _back(course)


@blueprint.post("/groups/<int:group_id>/lms/links")
@access.teacher
def link(group_id: int) -> ResponseReturnValue:
    course, choices = _load_course(group_id), dict[int, int | None]()
    for member in members.members_of(course):
        if (student_id := request.form.get(f"member-{member.id}", type=int)) is not None:
            choices[member.id] = student_id or None
    members.link_by_hand(course, choices)
    flash(_("Saved."))
    return _back(course)


@blueprint.post("/groups/<int:group_id>/lms/members/<int:member_id>/unlink")
@access.teacher
def unlink(group_id: int, member_id: int) -> ResponseReturnValue:
    course, member = _load_course(group_id), access.load(Member, member_id)
    if member.course_id != course.id:
        abort(404)
    members.unlink(member, course)
    return _back(course)


@blueprint.post("/groups/<int:group_id>/lms/columns")
@access.teacher
def add_column(group_id: int) -> ResponseReturnValue:
    course = _load_course(group_id)
    assignment = access.load(Assignment, request.form.get("assignment_id", 0, int))
    if assignment not in operations.published_assignments(course) or not _makes_columns(course):
        abort(404)
    operations.add_column(course, assignment, assignment.title[current_lang()])
    return _back(course)


@blueprint.post("/groups/<int:group_id>/lms/disconnect")
@access.teacher
def disconnect(group_id: int) -> ResponseReturnValue:
    course = _load_course(group_id)
    db.session.delete(course)
    return _back(course)


@blueprint.get("/lms/columns/<int:column_id>")
@access.teacher
def column(column_id: int) -> ResponseReturnValue:
    shown = access.load_for_teacher(Column, column_id)
    job = _pending_job(send_marks, shown.id)
    return render_template("lti/column.html", column=shown, group=shown.course.group, lines=lines_of(shown), job=job)


@blueprint.post("/lms/columns/<int:column_id>")
@access.teacher
def send(column_id: int) -> ResponseReturnValue:
    shown = access.load_for_teacher(Column, column_id)
    shown.paused = "pause" in request.form
    if "again" in request.form:
        sent = sa.update(Score).where(Score.column_id == shown.id, Score.share.is_not(None))
        db.session.execute(sent.values(in_doubt=True))
    owe_column(shown)
    db.session.commit()
    return redirect(url_for(".column", column_id=shown.id))


def _load_course(group_id: int) -> Course:
    return operations.course_of(access.load_group(group_id)) or abort(404)


def _makes_columns(course: Course) -> bool:
    return bool(course.columns_url) and COLUMN_SCOPE in course.scopes


def _pending_job(task: Task, row_id: int) -> Job | None:
    pending = sa.select(Job).filter_by(task=task.name, key=str(row_id)).where(Job.state.in_((WAITING, RUNNING)))
    return db.session.scalar(pending.order_by(Job.run_at).limit(1))


def _back(course: Course) -> ResponseReturnValue:
    db.session.commit()
    return redirect(url_for(".of_group", group_id=course.group_id))
