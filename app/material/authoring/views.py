"""The editor. Every button saves the draft first, and so does the live preview."""

from dataclasses import asdict
from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.base.db import db
from app.base.web.language import current_lang
from app.base.web.security import upload_limit
from app.material.authoring import images
from app.material.authoring.editing import Editing, title_of
from app.material.authoring.form.rows import MAX_BLANKS
from app.material.authoring.form.sheet import Sheet
from app.material.authoring.previewing import Preview, preview
from app.material.authoring.question_form import KIND_NAMES, blank_question
from app.material.library import operations, owning, references, texts
from app.material.library.models import PROBLEM, QUESTION, Piece
from app.material.library.trial import draw_one
from app.people.identity import access
from generators.health import GROUP, check_health
from problems.errors import InputError
from problems.loading import load_problem
from problems.presentation.wording import Wording
from problems.writing import write_keys

blueprint = Blueprint("authoring", __name__)
blueprint.context_processor(lambda: {"picture_megabytes": images.MAX_UPLOAD_MEGABYTES})
_TABS = ("authoring.edit", "authoring.file", "authoring.health", "library.versions")


@blueprint.route("/library/courses/<int:course_id>/new", methods=["GET", "POST"])
@access.teacher
def new(course_id: int) -> ResponseReturnValue:
    course, kind = owning.load_course(course_id), request.form.get("kind")
    if kind == PROBLEM:
        piece = operations.create_piece(course, PROBLEM, write_keys({"format": 2}))
    elif kind in KIND_NAMES:
        piece = operations.create_piece(course, QUESTION, write_keys(blank_question(kind)))
    else:
        return render_template("authoring/new.html", course=course, kinds=KIND_NAMES)
    db.session.commit()
    return redirect(url_for(".edit", piece_id=piece.id))


@blueprint.route("/library/pieces/<int:piece_id>", methods=["GET", "POST"])
@access.teacher
@upload_limit(images.MAX_UPLOAD_MEGABYTES)
def edit(piece_id: int) -> ResponseReturnValue:
    piece = owning.load_piece(piece_id)
    if request.method == "GET":
        return _form_page(piece, piece.text)
    editing = Editing.posted(piece, request.form, current_lang())
    if upload := request.files.get("image"):
        try:
            images.attach(piece, editing.document, upload.filename or "", upload.read())
            db.session.commit()
        except InputError as error:
            flash(error.message(current_lang()), "error")
    text = editing.text
    return _act(piece, text, editing.sheet) if _save(piece, text) else (_form_page(piece, text), 409)


@blueprint.route("/library/pieces/<int:piece_id>/file", methods=["GET", "POST"])
@access.teacher
def file(piece_id: int) -> ResponseReturnValue:
    piece = owning.load_piece(piece_id)
    if request.method == "GET":
        return _file_page(piece, piece.text)
    text = request.form["text"].replace("\r\n", "\n")
    text = piece.text if text == piece.text.replace("\r\n", "\n") else text
    return _act(piece, text, None) if _save(piece, text) else (_file_page(piece, text), 409)


@blueprint.get("/library/pieces/<int:piece_id>/health")
@access.teacher
def health(piece_id: int) -> str:
    piece = owning.load_piece(piece_id)
    if piece.kind != PROBLEM:
        abort(404)
    try:
        problem = load_problem(texts.source_of(piece.course, piece.name, piece.text))
        draw_one(problem)
    except InputError as error:
        return render_template("authoring/health.html", piece=piece, error=error.message(current_lang()))
    words = Wording(problem, current_lang())
    return render_template("authoring/health.html", piece=piece, health=check_health(problem), words=words, size=GROUP)


def _form_page(piece: Piece, text: str) -> str:
    try:
        editing = Editing.opened(piece, text, request.values, current_lang())
    except InputError:  # Only the file's own tab can mend what is not TOML.
        return _file_page(piece, text)
    shown = _preview(piece, text, editing.sheet)
    return render_template("authoring/form.html", piece=piece, editing=editing, preview=shown, seed=_seed())


def _file_page(piece: Piece, text: str) -> str:
    shown = _preview(piece, text, None)
    return render_template("authoring/file.html", piece=piece, text=text, preview=shown, seed=_seed())


def _preview(piece: Piece, text: str, sheet: Sheet | None) -> Preview:
    return preview(piece, text, sheet, _seed(), current_lang())


def _seed() -> int:
    return request.values.get("seed", 0, int) % 1_000_000


def _save(piece: Piece, text: str) -> bool:
    """False if another window has changed the draft since this page was shown."""
    title = title_of(text)
    db.lock(piece)
    is_current = request.form.get("revision", type=int) == piece.revision or text == piece.text
    if is_current:
        operations.save_draft(piece, text, title)
    db.session.commit()
    if not is_current and request.form.get("do") == "preview":
        abort(409)
    if not is_current:
        flash(_("Not saved: this was changed in another window. Save again to keep what you see here."), "error")
    return is_current


def _act(piece: Piece, text: str, sheet: Sheet | None) -> ResponseReturnValue:
    action, _colon, target = request.form.get("do", "").partition(":")
    if action == "preview":
        shown = _preview(piece, text, sheet)
        html = render_template("authoring/preview.html", piece=piece, preview=shown)
        return {"revision": piece.revision, "html": html, "fault": shown.fault and asdict(shown.fault)}
    if action == "go" and target in _TABS:
        return redirect(url_for(target, piece_id=piece.id))
    query: dict[str, Any] = {"seed": _seed() + (action == "variant") or None}
    if action == "bilingual" or (sheet and sheet.is_bilingual):
        query["bilingual"] = 1
    if action == "add":
        query["add"], _colon, query["shape"] = target.partition(":")
        query["blank"] = sheet.blanks[:MAX_BLANKS] if sheet else []
    elif action == "up":
        query["_anchor"] = target.rpartition(".")[0]
    elif action == "variant":
        query["_anchor"] = "preview"
    elif action == "publish":
        _publish(piece, text)
    elif action == "save":
        flash(_("The draft is saved."))
    return redirect(url_for(".edit" if sheet else ".file", piece_id=piece.id, **query))


def _publish(piece: Piece, text: str) -> None:
    try:
        content = texts.checked(piece, text)
    except InputError as error:
        cause = error.cause[current_lang()]
        flash(_("The draft is saved, but cannot be published yet: %(cause)s", cause=cause), "error")
        return
    is_new = operations.publish(piece, text, content)
    db.session.commit()
    if is_new:
        flash(_("Version %(number)s is published. You can add it to an assignment.", number=piece.number))
        for warning in references.left_behind(piece.course, [piece]) if piece.kind == PROBLEM else ():
            flash(warning[current_lang()], "warning")
    else:
        flash(_("Nothing has changed since version %(number)s.", number=piece.number))
