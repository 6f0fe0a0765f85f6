import io

import sqlalchemy as sa
from flask import Blueprint, abort, redirect, request, send_file, send_from_directory
from flask.typing import ResponseReturnValue

from app.base import features
from app.base.db import db
from app.base.web import language, presses, rules
from app.base.web.bundles import bundle
from app.base.web.layout import static_version
from app.base.web.links import safe_path
from app.base.web.security import set_lasting_cookie
from problems.text import LANGUAGES

YEAR = 365 * 86400

blueprint = Blueprint("web", __name__)


@blueprint.get("/language/<lang>")
@rules.public
def switch_language(lang: str) -> ResponseReturnValue:
    if lang not in LANGUAGES:
        abort(404)
    response = redirect(safe_path(request.args.get("next")))
    set_lasting_cookie(response, language.COOKIE, lang)
    return response


@blueprint.get("/pressed/<fingerprint>")
@rules.public
def press(fingerprint: str) -> ResponseReturnValue:
    return presses.outcome(fingerprint)


@blueprint.get("/static/<feature>/<version>/<filename>")
@rules.public
def static_file(feature: str, version: str, filename: str) -> ResponseReturnValue:
    if feature not in features.FEATURES:
        abort(404)
    # Mid-upgrade, a node may be asked for another version than its own. No browser must keep that answer.
    max_age = YEAR if version == static_version(feature) else 0
    folder = features.folder(feature) / "static"
    response = send_from_directory(folder, filename, max_age=max_age)  # It refuses a name that leaves the folder.
    if text := bundle(folder / filename):
        response.close()
        whole, tag = io.BytesIO(text.encode()), static_version(feature)
        response = send_file(whole, download_name=filename, etag=tag, max_age=max_age)
    if filename.endswith(".js"):
        response.mimetype = "text/javascript"  # Windows may have registered another type, which browsers refuse.
    return response


@blueprint.get("/healthz")
@rules.public
def health() -> ResponseReturnValue:
    db.session.execute(sa.select(1))
    return {"status": "ok"}
