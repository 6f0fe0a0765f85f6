from flask import Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from werkzeug.exceptions import HTTPException

from app.base.db import db
from app.base.web.errors import http_error
from app.base.web.language import current_lang
from app.base.web.security import upload_limit
from app.papers.attempts import rooms
from app.papers.attempts.blueprint import blueprint, own_paper
from app.papers.facts import photos
from app.papers.facts.models import Attempt, Photo
from app.people.identity import access
from app.people.identity.sessions import viewer
from problems.errors import InputError


@blueprint.post("/work/<int:attempt_id>/photos")
@access.student
@upload_limit(photos.MAX_MEGABYTES)
def add_photo(attempt_id: int) -> ResponseReturnValue:
    attempt = own_paper(attempt_id, ())
    if request.files.get("photo"):
        take_photo(attempt)
    else:
        flash(_("Choose a photo first."), "error")
    return _back(attempt_id)


def take_photo(attempt: Attempt) -> bool:
    """Add the photo that this request brings. False if it is refused, which the next page explains."""
    try:
        rooms.admit(attempt, request.form.get("password", ""))
        photos.add(attempt, request.files["photo"].read())
        db.session.commit()
    except InputError as error:
        db.session.rollback()
        flash(error.message(current_lang()), "error")
        return False
    return True


@blueprint.errorhandler(413)
def _too_large(error: HTTPException) -> ResponseReturnValue:
    takes_photo = request.endpoint in ("attempts.add_photo", "attempts.submit")
    if not (takes_photo and request.view_args and viewer().role == "student"):
        return http_error(error)
    flash(_("That photo is over %(size)s MB. Take it again at a lower resolution.", size=photos.MAX_MEGABYTES), "error")
    if request.endpoint == "attempts.submit":
        flash(_("The paper is not handed in yet."), "warning")
    return _back(request.view_args["attempt_id"])


@blueprint.get("/work/<int:attempt_id>/photos")
@access.student
def album(attempt_id: int) -> str:
    """The list alone, for a page that waits for the worker."""
    attempt = _admitted_paper(attempt_id)
    return render_template("attempts/album.html", attempt=attempt, photos=photos.of_paper(attempt))


@blueprint.post("/work/<int:attempt_id>/photos/<int:photo_id>/remove")
@access.student
def remove_photo(attempt_id: int, photo_id: int) -> ResponseReturnValue:
    attempt = own_paper(attempt_id, ())
    is_there = db.session.get(Photo, photo_id) is not None  # A second press finds it gone.
    if is_there and rooms.is_admitted(attempt):
        photos.remove(attempt, _photo(attempt, photo_id))
        db.session.commit()
    return _back(attempt_id)


@blueprint.get("/work/<int:attempt_id>/photos/<int:photo_id>")
@access.student
def own_photo(attempt_id: int, photo_id: int) -> Response:
    return _picture(_admitted_paper(attempt_id), photo_id)


@blueprint.get("/papers/<int:attempt_id>/photos/<int:photo_id>")
@access.teacher
def photo(attempt_id: int, photo_id: int) -> Response:
    return _picture(access.load_for_teacher(Attempt, attempt_id), photo_id)


def _admitted_paper(attempt_id: int) -> Attempt:
    attempt = own_paper(attempt_id, ())
    if attempt.is_open and not rooms.is_admitted(attempt):
        abort(404)
    return attempt


def _picture(attempt: Attempt, photo_id: int) -> Response:
    return Response(_photo(attempt, photo_id).jpeg or abort(404), mimetype="image/jpeg")


def _photo(attempt: Attempt, photo_id: int) -> Photo:
    photo = db.session.get(Photo, photo_id)
    if photo is None or photo.attempt_id != attempt.id:
        abort(404)
    return photo


def _back(attempt_id: int) -> ResponseReturnValue:
    return redirect(url_for(".hand_in", attempt_id=attempt_id))
