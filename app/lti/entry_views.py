"""From a verified launch to a session. A teacher's first launch asks for an account and a group on the way."""

import sqlalchemy as sa
from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.base.db import db
from app.base.jobs.hurrying import run_hurried
from app.base.web.language import current_lang
from app.lti import launches, members, operations
from app.lti.forms import CourseForm
from app.lti.frames import refusal
from app.lti.launch_views import COOKIE, ENTRY_PATH
from app.lti.messages import Message
from app.lti.models import Course, Launch
from app.lti.tasks import owe_roster
from app.papers.facts.models import Attempt
from app.people.accounts.checking import teacher_by_password
from app.people.accounts.forms import SignInForm
from app.people.accounts.views import DEVICE_COOKIE
from app.people.groups.operations import add_teacher, create_group
from app.people.identity import access
from app.people.identity.models import Teacher
from app.people.identity.sessions import end_session, start_session, viewer
from problems.errors import InputError

blueprint = Blueprint("lti_entry", __name__)
blueprint.register_error_handler(InputError, refusal)


@blueprint.route(f"{ENTRY_PATH}/<state>/<ticket>", methods=["GET", "POST"])
@access.public
def enter(state: str, ticket: str) -> ResponseReturnValue:
    launch, message = launches.answered(state, ticket)
    if not launches.is_proof(launch, "cookie", request.cookies.get(COOKIE, "")):
        raise InputError(
            "This browser did not begin the launch, or it blocks cookies. Allow them, and open the link again.",
            "Вход начат в другом браузере, или запрещены cookie. Разрешите их и откройте ссылку ещё раз.",
        )
    if message.person.role == "student":
        return _enter_student(launch, message)
    if message.person.role == "teacher":
        return _enter_teacher(launch, message)
    raise InputError(
        "The LMS lists you as neither a student nor a teacher of this course.",
        "В СДО вы не записаны на этот курс ни как студент, ни как преподаватель.",
    )


def _enter_student(launch: Launch, message: Message) -> ResponseReturnValue:
    course = operations.find_course(launch.platform, message)
    if course is None:
        raise InputError(
            "Your teacher has not connected this course to Stepmark yet.",
            "Преподаватель ещё не подключил этот курс к Stepmark.",
        )
    launches.end(launch)
    student = members.admit(course, message.person).student
    assignment = operations.note_launch(course, message)
    db.session.commit()
    run_hurried()  # A newcomer's papers.
    if student is None or student.archived:
        end_session()
        return render_template("lti/waiting.html", person=message.person, student=student), 403
    start_session(student)
    papers = sa.select(Attempt.id).filter_by(student_id=student.id).order_by(Attempt.number.desc())
    if assignment and (paper_id := db.session.scalar(papers.filter_by(assignment_id=assignment.id).limit(1))):
        return redirect(url_for("attempts.paper", attempt_id=paper_id))
    if message.assignment_id:
        flash(_("The work behind this link is not open to you. Here is all that you have been set."), "warning")
    return redirect(url_for("attempts.home"))


def _enter_teacher(launch: Launch, message: Message) -> ResponseReturnValue:
    teacher = operations.known_teacher(launch.platform, message.person)
    if teacher is None:
        return _ask_for_account(launch, message)
    if teacher.is_admin and viewer().teacher is not teacher:
        # Whoever runs the LMS can launch as anyone, and must not come to run Stepmark that way.
        flash(_("An administrator's account always asks for its password."), "warning")
        return redirect(url_for("accounts.teacher_sign_in", next=request.path))
    start_session(teacher)
    course = operations.find_course(launch.platform, message)
    return _open_course(launch, message, course, teacher) if course else _ask_for_group(launch, message, teacher)


def _ask_for_account(launch: Launch, message: Message) -> ResponseReturnValue:
    form, proven = SignInForm(), None
    is_new = request.method == "POST" and "create" in request.form
    if not is_new and form.validate_on_submit():
        try:
            device = request.cookies.get(DEVICE_COOKIE, "")
            proven = teacher_by_password(form.login.data, form.password.data, request.remote_addr or "", device)
        except InputError as error:
            form.password.errors = [error.message(current_lang())]
    if not (is_new or proven):
        return render_template("lti/account.html", form=form, platform=launch.platform, person=message.person)
    teacher = operations.link_teacher(launch.platform, message.person, proven)
    db.session.commit()
    if teacher is proven:
        start_session(teacher)
    return redirect(request.path)


def _ask_for_group(launch: Launch, message: Message, teacher: Teacher) -> ResponseReturnValue:
    groups = {group.id: group for group in operations.free_groups(teacher)}
    form = CourseForm(name=message.course_title or launch.platform.name)
    form.group_id.choices = [(0, _("A new group")), *((group.id, group.name) for group in groups.values())]
    if not form.validate_on_submit():
        return render_template("lti/connect.html", form=form, platform=launch.platform, message=message)
    group = groups.get(form.group_id.data) or create_group(teacher, form.name.data, form.time_zone.data)
    course = operations.connect_course(launch.platform, message, group)
    if form.reads_roster.data and message.members_url:
        owe_roster(course)
    flash(_("The course is connected. Publish an assignment here, then add a link to it in the LMS."))
    return _open_course(launch, message, course, teacher)


def _open_course(launch: Launch, message: Message, course: Course, teacher: Teacher) -> ResponseReturnValue:
    launches.end(launch)
    add_teacher(course.group, teacher)
    assignment = operations.note_launch(course, message)
    db.session.commit()
    if assignment:
        return redirect(url_for("assignments.show", assignment_id=assignment.id))
    if message.assignment_id:
        flash(_("This link's assignment is not in this group. Edit the link in the LMS and choose again."), "warning")
    return redirect(url_for("groups.show", group_id=course.group_id))
