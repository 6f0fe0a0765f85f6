"""The administrator's pages: our addresses and key, and the LMSs that may launch Stepmark."""

import json
from typing import Any
from urllib.parse import urlsplit

import sqlalchemy as sa
from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from app.base.db import db
from app.base.web import nav
from app.base.web.links import public_link, public_url
from app.lti import extra
from app.lti.forms import PlatformForm
from app.lti.messages import COLUMN_SCOPE, ROSTER_SCOPE, SCORE_SCOPE
from app.lti.models import Identity, Platform
from app.people.identity import access
from app.people.identity.models import new_stamp

blueprint = Blueprint("lti_admin", __name__)
nav.admin_tabs.add(_l("LMS"), "lti_admin.index", order=30, role="admin")


@blueprint.get("/admin/lms")
@access.admin
def index() -> ResponseReturnValue:
    if not extra.is_installed():
        return render_template("lti/not_installed.html", command=extra.INSTALL)
    from app.lti.protocol.keys import key_pair

    urls = {name: public_link(f"lti_launch.{name}") for name in ("launch", "login", "keys", "choosing")}
    return render_template(
        "lti/platforms.html",
        platforms=db.session.scalars(sa.select(Platform).order_by(Platform.name, Platform.id)).all(),
        urls=urls,
        public_key=key_pair().public,
        canvas=json.dumps(_canvas_configuration(urls), indent=2),
    )


@blueprint.route("/admin/lms/new", methods=["GET", "POST"])
@access.admin
def register() -> ResponseReturnValue:
    form = PlatformForm()
    if form.validate_on_submit() and _save(Platform(), form):
        return redirect(url_for(".index"))
    return render_template("lti/platform.html", form=form, platform=None)


@blueprint.route("/admin/lms/<int:platform_id>", methods=["GET", "POST"])
@access.admin
def edit(platform_id: int) -> ResponseReturnValue:
    platform = access.load(Platform, platform_id)
    form = PlatformForm(obj=platform, deployment_ids=" ".join(platform.deployments))
    if form.validate_on_submit() and _save(platform, form):
        return redirect(url_for(".index"))
    identities = db.session.scalars(sa.select(Identity).filter_by(platform_id=platform.id).order_by(Identity.name))
    return render_template("lti/platform.html", form=form, platform=platform, identities=identities.all())


@blueprint.post("/admin/lms/<int:platform_id>/remove")
@access.admin
def remove(platform_id: int) -> ResponseReturnValue:
    db.session.delete(access.load(Platform, platform_id))
    db.session.commit()
    flash(_("The LMS is removed. Its groups, accounts and marks are kept."))
    return redirect(url_for(".index"))


@blueprint.post("/admin/lms/identities/<int:identity_id>/remove")
@access.admin
def unlink(identity_id: int) -> ResponseReturnValue:
    identity = access.load(Identity, identity_id)
    if identity.teacher is not access.current_teacher():
        identity.teacher.stamp = new_stamp()
    db.session.delete(identity)
    db.session.commit()
    flash(_("Saved."))
    return redirect(url_for(".edit", platform_id=identity.platform_id))


def _save(platform: Platform, form: PlatformForm) -> bool:
    for field in form:
        if field is not form.deployment_ids:
            field.populate_obj(platform, field.name)
    platform.deployments, platform.keys_at = form.deployment_ids.data.replace(",", " ").split(), None
    db.session.add(platform)
    try:
        db.session.commit()
    except sa.exc.IntegrityError:
        db.session.rollback()
        form.client_id.errors = [_("An LMS with this platform ID and client ID is already registered.")]
        return False
    flash(_("Saved."))
    return True


def _canvas_configuration(urls: dict[str, str]) -> dict[str, Any]:
    choosing = {"message_type": "LtiDeepLinkingRequest", "target_link_uri": urls["choosing"]}
    placements = [
        {"placement": "course_navigation", "message_type": "LtiResourceLinkRequest", "windowTarget": "_blank"},
        {"placement": "assignment_selection", **choosing},
        {"placement": "link_selection", **choosing},
    ]
    return {
        "title": "Stepmark",
        "description": "Engineering assignments, marked step by step",
        "oidc_initiation_url": urls["login"],
        "target_link_uri": urls["launch"],
        "public_jwk_url": urls["keys"],
        "scopes": [COLUMN_SCOPE, SCORE_SCOPE, ROSTER_SCOPE],
        "extensions": [
            {
                "platform": "canvas.instructure.com",
                "domain": urlsplit(public_url()).netloc,
                "privacy_level": "public",
                "settings": {"placements": placements},
            }
        ],
    }
