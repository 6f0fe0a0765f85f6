"""Downloading and uploading plain files."""

import io

from flask import Response, render_template, request, send_file
from flask_babel import gettext as _

from app.base.db import db
from app.base.web.language import current_lang
from app.base.web.security import upload_limit
from app.material.library import owning, texts, transfer
from app.material.library.folders import MAX_MEGABYTES, read_upload, write_zip
from app.material.library.validation import describe
from app.material.library.views import blueprint
from app.people.identity import access
from problems.errors import InputError


@blueprint.get("/library/courses/<int:course_id>/download")
@access.teacher
def download_course(course_id: int) -> Response:
    course = owning.load_course(course_id)
    return _zip(course.slug, write_zip(course.slug, transfer.course_files(course)))


@blueprint.get("/library/pieces/<int:piece_id>/versions/<int:number>/download")
@access.teacher
def download_version(piece_id: int, number: int) -> Response:
    piece = owning.load_piece(piece_id)
    version = owning.version_of(piece, number)
    return _zip(piece.name, write_zip(piece.course.slug, transfer.files_of([texts.stored(piece.kind, version.digest)])))


@blueprint.route("/library/upload", methods=["GET", "POST"])
@access.teacher
@upload_limit(MAX_MEGABYTES)
def upload() -> str:
    error, lang = "", current_lang()
    if file := request.files.get("file"):
        try:
            folder = read_upload(file.filename or "", file.read())
            receipt = transfer.upload(access.current_teacher(), folder, owning.chosen_course())
            db.session.commit()
            faults = [describe(path, fault, lang) for path, fault in receipt.faults]
            return render_template("library/uploaded.html", receipt=receipt, faults=faults)
        except InputError as fault:
            db.session.rollback()
            error = fault.message(lang)
    elif request.method == "POST":
        error = _("Choose a file.")
    return render_template("library/upload.html", courses=owning.open_courses(), error=error, most=MAX_MEGABYTES)


def _zip(name: str, data: bytes) -> Response:
    return send_file(io.BytesIO(data), "application/zip", as_attachment=True, download_name=f"{name}.zip")
