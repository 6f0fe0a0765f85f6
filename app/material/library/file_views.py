"""Downloading and uploading plain files."""

import io
from typing import Any

from flask import Response, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.base.jobs.models import FAILED
from app.base.web.language import current_lang
from app.base.web.security import upload_limit
from app.material.library import owning, references, texts, transfer, uploads
from app.material.library.folders import MAX_MEGABYTES, check_size, write_zip
from app.material.library.models import BANK, COURSE, PROBLEM, Upload
from app.material.library.tasks import save_course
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
def upload() -> ResponseReturnValue:
    if not (file := request.files.get("file")):
        return _form(_("Choose a file.") if request.method == "POST" else "")
    data, course = file.read(), owning.chosen_course()
    try:
        check_size(data)
    except InputError as fault:
        return _form(fault.message(current_lang()))
    held = uploads.hold(access.current_teacher(), COURSE, file.filename or "", data)
    uploads.save_once(held, save_course, course_id=course.id if course else None)
    return _outcome(held) if held.outcome else redirect(url_for(".uploaded", upload_id=held.id))


@blueprint.get("/library/uploads/<int:upload_id>")
@access.teacher
def uploaded(upload_id: int) -> str:
    return _outcome(owning.load_upload(upload_id, COURSE))


@blueprint.get("/library/uploads/<int:upload_id>/progress")
@access.teacher
def progress(upload_id: int) -> dict[str, Any]:
    job = owning.load_upload(upload_id, COURSE, BANK).job
    return {"state": job.state, "done": job.done, "total": job.total} if job else {"state": FAILED}


def _form(error: str) -> str:
    return render_template("library/upload.html", courses=owning.open_courses(), error=error, most=MAX_MEGABYTES)


def _outcome(upload: Upload) -> str:
    if not upload.outcome:
        return render_template("library/waiting.html", upload=upload, again=url_for(".upload"))
    if refusal := upload.outcome.get("refusal"):
        return _form(refusal[current_lang()])
    course = owning.load_course(upload.outcome["course_id"])
    warnings = references.left_behind(course, [piece for piece in course.pieces if piece.kind == PROBLEM])
    return render_template("library/uploaded.html", course=course, receipt=upload.outcome, warnings=list(warnings))


def _zip(name: str, data: bytes) -> Response:
    return send_file(io.BytesIO(data), "application/zip", as_attachment=True, download_name=f"{name}.zip")
