"""A teacher's groups, and the settings of one."""

import sqlalchemy as sa
from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from app.base.db import db
from app.base.web import nav
from app.people.accounts.operations import all_teachers
from app.people.groups import forms, operations
from app.people.identity import access
from app.people.identity.models import Group, Student, Teacher

blueprint = Blueprint("groups", __name__)
_INSIDE = ("students", "assignments", "items", "papers", "marks", "entries", "regrades")
nav.top.add(_l("Groups"), "groups.index", order=10, holds=_INSIDE)
nav.group_tabs.add(_l("Settings"), "groups.settings", order=90)


@blueprint.get("/groups")
@access.teacher
def index() -> ResponseReturnValue:
    groups = operations.groups_of(access.current_teacher())
    sizes = (
        sa.select(Student.group_id, sa.func.count().label("size"))
        .where(Student.group_id.in_([group.id for group in groups]), ~Student.archived)
        .group_by(Student.group_id)
    )
    size_of = {row.group_id: row.size for row in db.session.execute(sizes)}
    return render_template("groups/index.html", groups=groups, size_of=size_of)


@blueprint.get("/groups/<int:group_id>")
@access.teacher
def show(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    return redirect(url_for(nav.group_tabs.links_for(["teacher"])[0].endpoint, group_id=group.id))


@blueprint.route("/groups/<int:group_id>/settings", methods=["GET", "POST"])
@access.teacher
def settings(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    form = forms.GroupForm(obj=group)
    if form.validate_on_submit():
        form.populate_obj(group)
        return _back_to_settings(group, _("Saved."))
    return render_template("groups/settings.html", group=group, form=form, co_teacher_form=_co_teacher_form(group))


@blueprint.post("/groups/<int:group_id>/teachers")
@access.teacher
def add_teacher(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    teacher = access.load(Teacher, request.form.get("teacher_id", 0, int))
    operations.add_teacher(group, teacher)
    return _back_to_settings(group, _("%(name)s now teaches this group too.", name=teacher.name))


@blueprint.post("/groups/<int:group_id>/teachers/<int:teacher_id>/remove")
@access.teacher
def remove_teacher(group_id: int, teacher_id: int) -> ResponseReturnValue:
    group, teacher = access.load_group(group_id), access.load(Teacher, teacher_id)
    operations.remove_teacher(group, teacher)
    back = _back_to_settings(group, _("%(name)s no longer teaches this group.", name=teacher.name))
    return redirect(url_for(".index")) if teacher is access.current_teacher() else back


@blueprint.post("/groups/<int:group_id>/archive")
@access.teacher
def archive(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    group.archived = request.form.get("archived") == "1"
    return _back_to_settings(group, _("The group is in the archive.") if group.archived else _("The group is back."))


@blueprint.post("/groups/<int:group_id>/erase")
@access.teacher
def erase(group_id: int) -> ResponseReturnValue:
    group = access.load_group(group_id)
    if not group.archived:
        return _back_to_settings(group, _("Move the group to the archive before you erase it."), "error")
    flash(_("The group %(name)s is erased.", name=group.name))
    operations.erase_group(group)
    db.session.commit()
    return redirect(url_for(".index"))


def _co_teacher_form(group: Group) -> forms.CoTeacherForm:
    form = forms.CoTeacherForm(formdata=None)
    others = [teacher for teacher in all_teachers() if teacher not in group.teachers and not teacher.disabled]
    form.teacher_id.choices = [(teacher.id, f"{teacher.name} ({teacher.login})") for teacher in others]
    return form


def _back_to_settings(group: Group, message: str, kind: str = "message") -> ResponseReturnValue:
    db.session.commit()
    flash(message, kind)
    return redirect(url_for(".settings", group_id=group.id))
