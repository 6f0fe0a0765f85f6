"""The administrator's pages: teachers and the public address."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from app.base.db import db
from app.base.settings import checked_address, current_settings
from app.base.web import links, nav
from app.base.web.forms import errors_at
from app.base.web.models import get_preference, set_preference
from app.people.accounts import forms, invitations, operations
from app.people.identity import access
from app.people.identity.models import Teacher
from problems.errors import InputError

blueprint = Blueprint("admin", __name__, url_prefix="/admin")
nav.top.add(_l("Administration"), "admin.teachers", order=90, role="admin")
nav.admin_tabs.add(_l("Teachers"), "admin.teachers", order=10, role="admin")
nav.admin_tabs.add(_l("Address"), "admin.address", order=20, role="admin")


@blueprint.route("/teachers", methods=["GET", "POST"])
@access.admin
def teachers() -> ResponseReturnValue:
    form = forms.NewTeacherForm()
    if form.validate_on_submit():
        with errors_at(form.login):
            added = operations.create_teacher(form.login.data, form.name.data, is_admin=form.is_admin.data)
            db.session.commit()
            return redirect(url_for(".teacher", teacher_id=added.id))
    return render_template("accounts/teachers.html", form=form, teachers=operations.all_teachers())


@blueprint.route("/teachers/<int:teacher_id>", methods=["GET", "POST"])
@access.admin
def teacher(teacher_id: int) -> ResponseReturnValue:
    teacher = access.load(Teacher, teacher_id)
    form = forms.TeacherForm(obj=teacher)
    if form.validate_on_submit():
        with errors_at(form.is_admin):
            operations.set_standing(teacher, is_admin=form.is_admin.data, disabled=form.disabled.data)
            teacher.name = form.name.data
            db.session.commit()
            flash(_("Saved."))
            return redirect(url_for("accounts.home" if teacher is access.current_teacher() else ".teachers"))
    link = None if teacher.password_hash or teacher.disabled else invitations.password_link(teacher)
    return render_template("accounts/teacher.html", form=form, teacher=teacher, link=link)


@blueprint.post("/teachers/<int:teacher_id>/reset")
@access.admin
def reset_password(teacher_id: int) -> ResponseReturnValue:
    teacher = access.load(Teacher, teacher_id)
    if teacher is access.current_teacher():
        raise InputError("Change your own password on your account's page.", "Свой пароль меняйте в учётной записи.")
    operations.reset_password(teacher)
    db.session.commit()
    return redirect(url_for(".teacher", teacher_id=teacher.id))


@blueprint.route("/address", methods=["GET", "POST"])
@access.admin
def address() -> ResponseReturnValue:
    is_fixed = bool(current_settings().public_url)
    form = forms.AddressForm(address=get_preference(links.CHOSEN_ADDRESS))
    if not is_fixed and form.validate_on_submit():
        with errors_at(form.address):
            set_preference(links.CHOSEN_ADDRESS, form.address.data and checked_address(form.address.data))
            db.session.commit()
            flash(_("Saved. Print the slips again to give them the new address; the codes stay the same."))
            return redirect(url_for(".address"))
    return render_template(
        "accounts/address.html", form=form, is_fixed=is_fixed, current=links.public_url(), default=links.default_url()
    )
