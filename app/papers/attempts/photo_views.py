from flask import Response, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.base.db import db
from app.base.web.language import current_lang
from app.base.web.security import upload_limit
from app.papers.attempts import rooms
from app.papers.attempts.blueprint import blueprint, own_paper
from app.papers.facts import photos
from app.papers.facts.models import Attempt, Photo
from app.people.identity import access
from problems.errors import InputError


@blueprint.post("/work/<int:attempt_id>/photos")
@access.student
@upload_limit(photos.MAX_MEGABYTES)
def add_photo(attempt_id: int) -> ResponseReturnValue:
    attempt = own_paper(attempt_id, ())
    if not (upload := request.files.get("photo")):
        flash(_("Choose a photo first."), "error")
        return _back(attempt_id)
    try:
        rooms.admit(attempt, request.form.get("password", ""))
        photos.add(attempt, upload.stream)
        db.session.commit()
    except InputError as error:
        db.session.rollback()
        flash(error.message(current_lang()), "error")
    return _back(attempt_id)


@blueprint.post("/work/<int:attempt_id>/photos/<int:photo_id>/remove")
@access.student
def remove_photo(attempt_id: int, photo_id: int) -> ResponseReturnValue:
    attempt = own_paper(attempt_id, ())
    if rooms.is_admitted(attempt) and db.session.get(Photo, photo_id):  # A second press finds it gone.
        photos.remove(attempt, _photo(attempt, photo_id))
        db.session.commit()
    return _back(attempt_id)


@blueprint.get("/work/<int:attempt_id>/photos/<int:photo_id>")
@access.student
def own_photo(attempt_id: int, photo_id: int) -> Response:
    attempt = own_paper(attempt_id, ())
    if attempt.is_open and not rooms.is_admitted(attempt):
        abort(404)
    return Response(_photo(attempt, photo_id).jpeg, mimetype="image/jpeg")


@blueprint.get("/papers/<int:attempt_id>/photos/<int:photo_id>")
@access.teacher
def photo(attempt_id: int, photo_id: int) -> Response:
    return Response(_photo(access.load_for_teacher(Attempt, attempt_id), photo_id).jpeg, mimetype="image/jpeg")


def _photo(attempt: Attempt, photo_id: int) -> Photo:
    photo = db.session.get(Photo, photo_id)
    if photo is None or photo.attempt_id != attempt.id:
        abort(404)
    return photo


def _back(attempt_id: int) -> ResponseReturnValue:
    return redirect(url_for(".hand_in", attempt_id=attempt_id))
