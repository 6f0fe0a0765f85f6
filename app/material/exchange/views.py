"""The import and export pages."""

import io
import secrets

from flask import Blueprint, abort, flash, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.assignments.sources import SHIPPED, SOURCES, Offer
from app.base.db import db
from app.base.web.language import current_lang
from app.base.web.security import upload_limit
from app.material.authoring.question_form import KIND_NAMES
from app.material.exchange import exporting, importing
from app.material.exchange.models import PendingImport
from app.material.library import owning
from app.material.library.models import PROBLEM, QUESTION
from app.material.library.naming import slug
from app.material.library.sources import OWN
from app.people.identity import access
from problems.errors import InputError
from problems.text import Lang, Text
from question_bank.formats.reading import MAX_FILE_BYTES

blueprint = Blueprint("exchange", __name__)
_MAX_MEGABYTES = MAX_FILE_BYTES // 1_000_000


@blueprint.route("/library/import", methods=["GET", "POST"])
@access.teacher
@upload_limit(_MAX_MEGABYTES)
def upload() -> str:
    error = _("Choose a file.") if request.method == "POST" else ""
    if file := request.files.get("file"):
        try:
            entries = importing.read_entries(data := file.read())
        except InputError as fault:
            error = fault.message(current_lang())
        else:
            pending = importing.hold(access.current_teacher(), file.filename or "", data)
            db.session.commit()
            courses, keys = owning.open_courses(), [importing.key_of(entry, current_lang()) for entry in entries]
            return render_template(
                "exchange/preview.html", entries=entries, keys=keys, pending=pending, courses=courses, kinds=KIND_NAMES
            )
    return render_template("exchange/import.html", error=error, most=_MAX_MEGABYTES)


@blueprint.post("/library/import/save")
@access.teacher
def save() -> ResponseReturnValue:
    teacher, digest = access.current_teacher(), request.form.get("digest", "")
    pending = db.session.get(PendingImport, teacher.id)
    entries = importing.read_entries(pending.data) if pending and pending.digest == digest else []
    if not pending or not entries or not importing.release(teacher, digest):
        flash(
            _("This file is saved already, or another took its place. Look in the library, or upload it again."),
            "warning",
        )
        return redirect(url_for(".upload"))
    course = owning.chosen_or_new_course(Text(pending.name, pending.name))
    skipped = set(request.form.getlist("skip", int))
    pieces = importing.save(course, [entry for place, entry in enumerate(entries) if place not in skipped])
    db.session.commit()
    flash(_("Imported: %(saved)s of %(all)s.", saved=len(pieces), all=len(entries)))
    return redirect(url_for("library.course", course_id=course.id))


@blueprint.get("/library/export")
@access.teacher
def choose() -> str:
    shelves, shelf, offers = _shelf()
    return render_template(
        "exchange/export.html",
        shelves=shelves,
        shelf=shelf,
        topics=_topics(offers),
        problems=[offer for offer in offers if offer.kind == PROBLEM],
        formats=exporting.FORMAT_NAMES,
        most=exporting.MAX_VARIANTS,
        seed=secrets.token_hex(8),
    )


@blueprint.get("/library/export/file")
@access.teacher
def export() -> ResponseReturnValue:
    """Says what the file cannot keep; with `download`, sends it."""
    shelves, shelf, offers = _shelf()
    asked, title = request.args, shelves[shelf]
    lang: Lang = "ru" if asked.get("language") == "ru" else "en"
    try:
        if "problem" in asked:
            offer = next((o for o in offers if o.kind == PROBLEM and o.ref == asked["problem"]), None) or abort(404)
            title, count = offer.title, asked.get("count", 0, int)
            exported, left_out, changed = exporting.of_problem(offer, count, asked.get("seed", ""), lang)
        else:
            ticked = asked.getlist("topic", int)
            chosen = [offer for place, own in enumerate(_topics(offers).values()) if place in ticked for offer in own]
            exported, left_out, changed = exporting.of_questions(chosen, asked.get("format", ""), lang)
    except InputError as error:
        flash(error.message(current_lang()), "error")
        return redirect(url_for(".choose", shelf=shelf))
    if "download" in asked:
        name = f"{slug(title[lang], 'questions')}.{exported.extension.lstrip('.')}"
        return send_file(io.BytesIO(exported.data), exported.media_type, as_attachment=True, download_name=name)
    return render_template(
        "exchange/losses.html", name=title, shelf=shelf, count=exported.count, left_out=left_out, changed=changed
    )


def _shelf() -> tuple[dict[str, Text], str, list[Offer]]:
    teacher = access.current_teacher()
    shelves = {
        f"{name}:{id_}": title for name in (OWN, SHIPPED) for id_, title in SOURCES[name].shelves(teacher).items()
    }
    shelf = request.args.get("shelf", next(iter(shelves)))
    if shelf not in shelves:
        abort(404)
    source, _colon, shelf_id = shelf.partition(":")
    return shelves, shelf, list(SOURCES[source].offers(teacher, shelf_id))


def _topics(offers: list[Offer]) -> dict[Text, list[Offer]]:
    topics: dict[Text, list[Offer]] = {}
    for offer in offers:
        if offer.kind == QUESTION:
            topics.setdefault(offer.topic, []).append(offer)
    return topics
