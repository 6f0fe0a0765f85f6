import sqlalchemy as sa
from flask import Blueprint, abort, redirect, render_template, request, send_from_directory, url_for
from flask.typing import ResponseReturnValue

from app import features
from app.accounts.sessions import viewer
from app.db import db
from app.web import access, language, nav
from app.web.layout import static_version
from app.web.links import safe_path
from app.web.security import set_lasting_cookie
from problems.text import LANGUAGES

YEAR = 365 * 86400

blueprint = Blueprint("web", __name__)


@blueprint.get("/")
@access.public
def home() -> ResponseReturnValue:
    if not viewer().role:
        return redirect(url_for("accounts.sign_in"))
    first = next(iter(nav.top), None)
    return redirect(url_for(first.endpoint)) if first else render_template("web/base.html")


@blueprint.get("/language/<lang>")
@access.public
def switch_language(lang: str) -> ResponseReturnValue:
    if lang not in LANGUAGES:
        abort(404)
    response = redirect(safe_path(request.args.get("next")))
    set_lasting_cookie(response, language.COOKIE, lang)
    return response


@blueprint.get("/static/<feature>/<version>/<filename>")
@access.public
def static_file(feature: str, version: str, filename: str) -> ResponseReturnValue:
    if feature not in features.FEATURES:
        abort(404)
    # Mid-upgrade, a node may be asked for another version than its own. No browser must keep that answer.
    max_age = YEAR if version == static_version(feature) else 0
    response = send_from_directory(features.folder(feature) / "static", filename, max_age=max_age)
    if filename.endswith(".js"):
        response.mimetype = "text/javascript"  # Windows may have registered another type, which browsers refuse.
    return response


@blueprint.get("/healthz")
@access.public
def health() -> ResponseReturnValue:
    db.session.execute(sa.select(1))
    return {"status": "ok"}
