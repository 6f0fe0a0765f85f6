from flask import Blueprint, flash, redirect, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from app.base.db import db
from app.base.web import nav
from app.base.web.language import current_lang
from app.people.groups.destinations import group_named, open_groups
from app.people.identity import access
from app.running.sample.operations import NAME, add_sample_class

blueprint = Blueprint("sample", __name__)
nav.starters.add(_l("Load a sample class"), "sample.load", order=10)


@blueprint.post("/sample")
@access.teacher
def load() -> ResponseReturnValue:
    teacher, lang = access.current_teacher(), current_lang()
    db.lock(teacher)  # A double click makes one class.
    group = group_named(NAME[lang], open_groups(teacher)) or add_sample_class(teacher, lang)
    db.session.commit()
    flash(_("This class is a sample: its students are simulated. Archive it in its settings when you are done."))
    return redirect(url_for("conduct.of_group", group_id=group.id))
