"""A teacher's courses, and the shipped ones to copy from."""

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from app.assignments.sources import SHIPPED, SOURCES
from app.base.db import db
from app.base.web import nav
from app.base.web.language import current_lang
from app.material.library import delivering, operations, owning
from app.material.library.forms import CourseForm
from app.material.library.models import Course
from app.material.library.sources import OWN, Own, content_of
from app.material.library.texts import Content
from app.people.identity import access
from problems import catalogue
from problems.text import Text

blueprint = Blueprint("library", __name__)
nav.top.add(_l("Library"), "library.index", order=20)
SOURCES[OWN] = Own()


@blueprint.route("/library", methods=["GET", "POST"])
@access.teacher
def index() -> ResponseReturnValue:
    form, teacher = CourseForm(), access.current_teacher()
    if form.validate_on_submit():
        course = operations.create_course(teacher, Text(form.title.data, form.title.data))
        db.session.commit()
        return redirect(url_for(".course", course_id=course.id))
    courses = operations.courses_of(teacher)
    return render_template("library/index.html", form=form, courses=courses, shipped=catalogue.courses())


@blueprint.route("/library/courses/<int:course_id>", methods=["GET", "POST"])
@access.teacher
def course(course_id: int) -> ResponseReturnValue:
    course = owning.load_course(course_id)
    form = CourseForm(title=course.title[current_lang()])
    if form.validate_on_submit():
        titles = course.title.to_json() if course.title["en"] != course.title["ru"] else {}
        words = form.title.data
        operations.rename_course(course, Text(**({"en": words, "ru": words} | titles | {current_lang(): words})))
        db.session.commit()
        flash(_("Saved."))
        return redirect(url_for(".course", course_id=course.id))
    return render_template("library/course.html", course=course, form=form)


@blueprint.post("/library/courses/<int:course_id>/archive")
@access.teacher
def archive(course_id: int) -> ResponseReturnValue:
    owning.load_course(course_id).archived = request.form.get("archived") == "1"
    db.session.commit()
    return redirect(url_for(".course", course_id=course_id))


@blueprint.route("/library/shipped/<shelf>", methods=["GET", "POST"])
@access.teacher
def shipped(shelf: str) -> ResponseReturnValue:
    teacher = access.current_teacher()
    title = SOURCES[SHIPPED].shelves(teacher).get(shelf) or abort(404)
    offers, ticked = SOURCES[SHIPPED].offers(teacher, shelf), request.form.getlist("offer")
    if chosen := [content_of(offer) for offer in offers if offer.key in ticked]:
        course = _copy(chosen, Text(f"{title['en']} (my copy)", f"{title['ru']} (моя копия)"))
        flash(_("Copied to “%(course)s”.", course=course.title[current_lang()]))
        if len(chosen) > 1:
            return redirect(url_for(".course", course_id=course.id))
        return redirect(url_for("authoring.edit", piece_id=course.pieces[-1].id))
    if request.method == "POST":
        flash(_("Tick what to copy."), "error")
    return render_template("library/shipped.html", name=title, offers=offers, courses=owning.open_courses())


def _copy(originals: list[Content], title: Text) -> Course:
    """Into the chosen course, or a new one of this title."""
    teacher, course = access.current_teacher(), owning.chosen_or_namesake(title)
    delivery = delivering.delivery_to(course) if course else delivering.delivery_to_new(teacher, title)
    for original in originals:
        delivery.add_copy(original)
    course = delivering.deliver(teacher, course, delivery).course
    db.session.commit()
    return course
