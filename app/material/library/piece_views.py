"""The versions of a problem or a question, and what can be done with it as a whole."""

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.base.db import db
from app.material.library import operations, owning, texts
from app.material.library.preparing import prepare
from app.material.library.views import blueprint
from app.people.identity import access


@blueprint.get("/library/pieces/<int:piece_id>/versions")
@access.teacher
def versions(piece_id: int) -> str:
    return render_template("library/versions.html", piece=owning.load_piece(piece_id))


@blueprint.post("/library/pieces/<int:piece_id>/versions/<int:number>/restore")
@access.teacher
def restore(piece_id: int, number: int) -> ResponseReturnValue:
    piece = owning.load_piece(piece_id)
    version = owning.version_of(piece, number)
    prepared = prepare(piece.name, texts.stored(piece.kind, version.digest))
    db.lock(piece)
    operations.restore(piece, prepared)
    piece.has_draft = version.digest != piece.digest
    db.session.commit()
    flash(_("The editor now holds version %(number)s.", number=number))
    return redirect(url_for("authoring.edit", piece_id=piece.id))


@blueprint.post("/library/pieces/<int:piece_id>/copy")
@access.teacher
def duplicate(piece_id: int) -> ResponseReturnValue:
    piece = owning.load_piece(piece_id)
    copy = operations.create_piece(piece.course, piece.kind, piece.text)
    copy.title, copy.images = piece.title, piece.images
    db.session.commit()
    flash(_("This is a copy. The original stays as it was."))
    return redirect(url_for("authoring.edit", piece_id=copy.id))


@blueprint.post("/library/pieces/<int:piece_id>/remove")
@access.teacher
def remove(piece_id: int) -> ResponseReturnValue:
    piece = owning.load_piece(piece_id)
    course_id = piece.course_id
    if "back" in request.form:
        piece.archived = False
    else:
        operations.remove_piece(piece)
    db.session.commit()
    return redirect(url_for(".course", course_id=course_id))
