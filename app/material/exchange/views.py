"""The import and export pages."""

import io
import secrets
from typing import Any

from flask import Blueprint, abort, flash, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _

from app.assignments.sources import SHIPPED, SOURCES, Offer
from app.base.db import db
from app.base.jobs.work import owe
from app.base.web.language import current_lang
from app.base.web.security import upload_limit
from app.material.authoring.question_form import KIND_NAMES
from app.material.exchange import exporting, importing
from app.material.exchange.tasks import read_preview, save_questions
from app.material.library import owning, uploads
from app.material.library.models import BANK, PROBLEM, QUESTION, Upload
from app.material.library.naming import slug
from app.material.library.sources import OWN
from app.people.identity import access
from problems.errors import InputError
from problems.text import Lang, Text
from question_bank.formats.reading import MAX_FILE_BYTES, check_limits

blueprint = Blueprint("exchange", __name__)
_MAX_MEGABYTES = MAX_FILE_BYTES // 1_000_000


@blueprint.route("/library/import", methods=["GET", "POST"])
@access.teacher
@upload_limit(_MAX_MEGABYTES)
def upload() -> ResponseReturnValue:
    if not (file := request.files.get("file")):
        return _form(_("Choose a file.") if request.method == "POST" else "")
    data, lang = file.read(), current_lang()
    try:
        check_limits(data)
        lines = importing.preview_lines(data, lang) if uploads.is_small(data) else None
    except InputError as fault:
        return _form(fault.message(lang))
    held = uploads.hold(access.current_teacher(), BANK, file.filename or "", data)
    if lines:
        return _preview(held, lines)
    held.job = owe(read_preview, upload_id=held.id, lang=lang)
    db.session.commit()
    return redirect(url_for(".uploaded", upload_id=held.id, course=request.args.get("course", type=int)))


@blueprint.get("/library/import/<int:upload_id>")
@access.teacher
def uploaded(upload_id: int) -> ResponseReturnValue:
    """The file at whichever stage it has reached."""
    held = owning.load_upload(upload_id, BANK)
    if held.outcome and "refusal" in held.outcome:
        return _form(held.outcome["refusal"][current_lang()])
    if held.outcome:
        flash(_("Imported: %(saved)s of %(all)s.", saved=held.outcome["saved"], all=held.outcome["all"]))
        return redirect(url_for("library.course", course_id=held.outcome["course_id"]))
    if not held.is_taken and held.preview:
        return _preview(held, held.preview)
    return render_template("library/waiting.html", upload=held, again=url_for(".upload"))


@blueprint.post("/library/import/save")
@access.teacher
def save() -> ResponseReturnValue:
    held = uploads.newest(access.current_teacher(), BANK, request.form.get("digest", ""))
    if held is None:
        flash(_("This preview is too old, or another file took its place. Please upload it again."), "warning")
        return redirect(url_for(".upload"))
    course, left_out = owning.chosen_or_namesake(Text(held.stem, held.stem)), request.form.getlist("skip", int)
    is_first = uploads.save_once(held, save_questions, course_id=course.id if course else None, left_out=left_out)
    if not is_first and held.outcome and "refusal" not in held.outcome:
        flash(_("This file is saved already. To get another copy, upload it again."), "warning")
    return redirect(url_for(".uploaded", upload_id=held.id))


def _form(error: str) -> str:
    return render_template("exchange/import.html", error=error, most=_MAX_MEGABYTES)


def _preview(upload: Upload, lines: list[Any]) -> str:
    courses = owning.open_courses()
    return render_template("exchange/preview.html", entries=lines, upload=upload, courses=courses, kinds=KIND_NAMES)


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
