"""A group's list, its sign-in slips, and one student's record."""

from collections.abc import Sequence

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from app.base.db import db
from app.base.web import links, nav
from app.people.groups import forms, operations
from app.people.groups.slips import make_slips
from app.people.groups.views import blueprint
from app.people.identity import access
from app.people.identity.codes import access_code
from app.people.identity.models import Group, Student

nav.group_tabs.add(_l("Students"), "groups.students", order=50)


@blueprint.get("/groups/<int:group_id>/students")
@access.teacher
def students(group_id: int) -> ResponseReturnValue:
    return render_template("groups/students.html", group=access.load_group(group_id))


@blueprint.get("/groups/<int:group_id>/slips")
@access.teacher
def slips(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    return _slips_page(group, group.active_students)


@blueprint.get("/students/<int:student_id>/slip")
@access.teacher
def slip(student_id: int) -> ResponseReturnValue:
    student = access.load_student(student_id)
    return _slips_page(student.group, [student])


@blueprint.route("/students/<int:student_id>", methods=["GET", "POST"])
@access.teacher
def student(student_id: int) -> ResponseReturnValue:
    student = access.load_student(student_id)
    form = forms.StudentForm(obj=student)
    if form.validate_on_submit():
        operations.set_time_factor(student, form.time_factor.data or 1.0)
        student.name = form.name.data
        student.number, student.email = form.number.data or None, form.email.data or None
        return _back_to_list(student.group_id, _("Saved."))
    move_form = forms.MoveForm(formdata=None)
    groups = operations.groups_of(access.current_teacher())
    move_form.group_id.choices = [(g.id, g.name) for g in groups if g.id != student.group_id and not g.archived]
    code = access_code(student)
    return render_template("groups/student.html", student=student, form=form, move_form=move_form, code=code)


@blueprint.post("/students/<int:student_id>/reissue")
@access.teacher
def reissue_code(student_id: int) -> ResponseReturnValue:
    student = access.load_student(student_id)
    operations.reissue_code(student)
    db.session.commit()
    flash(_("The student has a new code, and is signed out everywhere."))
    return redirect(url_for(".student", student_id=student.id))


@blueprint.post("/students/<int:student_id>/move")
@access.teacher
def move_student(student_id: int) -> ResponseReturnValue:
    student = access.load_student(student_id)
    left, target = student.group_id, access.load_group(request.form.get("group_id", 0, int))
    if target.id != left:
        operations.add_students(target, [student])
    return _back_to_list(left, _("%(name)s is now in %(group)s.", name=student.name, group=target.name))


@blueprint.post("/students/<int:student_id>/archive")
@access.teacher
def archive_student(student_id: int) -> ResponseReturnValue:
    student = access.load_student(student_id)
    operations.archive_student(student)
    return _back_to_list(student.group_id, _("%(name)s is in the archive.", name=student.name))


@blueprint.post("/students/<int:student_id>/restore")
@access.teacher
def restore_student(student_id: int) -> ResponseReturnValue:
    student = access.load_student(student_id)
    operations.restore_student(student)
    return _back_to_list(student.group_id, _("%(name)s is back on the list.", name=student.name))


@blueprint.post("/students/<int:student_id>/erase")
@access.teacher
def erase_student(student_id: int) -> ResponseReturnValue:
    student = access.load_student(student_id)
    operations.erase_student(student)
    return _back_to_list(student.group_id, _("The student and their work are erased."))


def _slips_page(group: Group, students: Sequence[Student]) -> ResponseReturnValue:
    address = links.public_url()
    return render_template(
        "groups/slips.html", group=group, slips=make_slips(students), address=address, is_local=links.is_local(address)
    )


def _back_to_list(group_id: int, message: str) -> ResponseReturnValue:
    db.session.commit()
    flash(message)
    return redirect(url_for(".students", group_id=group_id))
