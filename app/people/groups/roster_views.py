"""From a list of names to groups: in one step, or through a preview."""

import math
from collections.abc import Sequence
from pathlib import PurePath

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import ngettext

from app.base.db import db
from app.base.web.forms import errors_at, one_line
from app.base.web.language import current_lang
from app.base.web.security import MEGABYTE, upload_limit
from app.people.groups import destinations, forms, importing, operations
from app.people.groups.views import blueprint
from app.people.identity import access
from app.people.identity.models import MAX_NAME, Group
from app.people.rosters.limits import MAX_BYTES
from app.people.rosters.reading import RosterEntry, read_pasted, read_roster
from problems.errors import InputError


@blueprint.route("/groups/new", methods=["GET", "POST"])
@access.teacher
def new() -> ResponseReturnValue:
    teacher = access.current_teacher()
    form = forms.NewGroupForm(time_zone=_usual_zone())
    if form.validate_on_submit():
        with errors_at(form.names):
            entries = _pasted(form.names.data)
            db.lock(teacher)  # Two tabs make one group.
            if not destinations.group_named(form.name.data, destinations.open_groups(teacher)):
                return _create(form, entries)
            db.session.rollback()
            form.name.errors = [_("You already have a group with this name.")]
    return render_template("groups/new.html", form=form, is_first=not operations.groups_of(teacher))


@blueprint.route("/groups/import", methods=["GET", "POST"])
@blueprint.route("/groups/<int:group_id>/import", methods=["GET", "POST"])
@access.teacher
@upload_limit(math.ceil(MAX_BYTES / MEGABYTE) + 1)
def read_list(group_id: int | None = None) -> ResponseReturnValue:
    home = None if group_id is None else access.load_group(group_id)
    form = forms.RosterForm()
    if form.validate_on_submit():
        upload = form.file.data
        with errors_at(form.file if upload else form.names):
            entries = read_roster(upload.read(), upload.filename) if upload else _pasted(form.names.data)
            if not entries:
                raise InputError("Paste some names, or choose a file.", "Вставьте список или выберите файл.")
            return _preview(entries, home, one_line(upload and PurePath(upload.filename).stem) or _("New group"))
    return render_template("groups/import.html", form=form, group=home)


@blueprint.post("/groups/import/save")
@blueprint.post("/groups/<int:group_id>/import/save")
@access.teacher
def save_list(group_id: int | None = None) -> ResponseReturnValue:
    teacher, home = access.current_teacher(), None if group_id is None else access.load_group(group_id)
    entries = destinations.unpack(request.form.get("entries", ""))
    unnamed = one_line(request.form.get("name"))[:MAX_NAME] or _("New group")
    zone_form = forms.ZoneForm(time_zone=home.time_zone if home else _usual_zone())
    if "preview" in request.form or not zone_form.validate():
        return _preview(entries, home, unnamed)
    db.lock(teacher)
    sections = destinations.plan(entries, destinations.open_groups(teacher, home), home, request.form, unnamed)
    gained = destinations.carry_out(sections, teacher, zone_form.time_zone.data)
    db.session.commit()
    _say_added(sum(gained.values()))
    return redirect(url_for(".students", group_id=next(iter(gained)).id) if len(gained) == 1 else url_for(".index"))


def _create(form: forms.NewGroupForm, entries: Sequence[RosterEntry]) -> ResponseReturnValue:
    if len(importing.by_group(entries)) > 1:
        return _preview(entries, None, form.name.data)
    group = operations.create_group(access.current_teacher(), form.name.data, form.time_zone.data)
    added = importing.import_entries(group, entries)
    db.session.commit()
    if added:
        _say_added(len(added))
    return redirect(url_for(".students", group_id=group.id))


def _preview(entries: Sequence[RosterEntry], home: Group | None, unnamed: str) -> ResponseReturnValue:
    groups = destinations.open_groups(access.current_teacher(), home)
    return render_template(
        "groups/preview.html",
        group=home,
        groups=groups,
        sections=destinations.plan(entries, groups, home, request.form, unnamed),
        packed=destinations.pack(entries),
        unnamed=unnamed,
        has_unnamed=any(not entry.group for entry in entries),
        zone_form=forms.ZoneForm(time_zone=home.time_zone if home else _usual_zone()),
    )


def _pasted(text: str | None) -> list[RosterEntry]:
    return read_pasted(text) if text and text.strip() else []


def _usual_zone() -> str:
    return operations.usual_zone(access.current_teacher(), current_lang())


def _say_added(count: int) -> None:
    flash(ngettext("%(num)s student added.", "%(num)s students added.", count) if count else _("Nobody new to add."))
