"""Browsing the shipped courses."""

from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext as _l

from app.assignments import keys
from app.assignments.sources import question_offer
from app.assignments.views import set_ready as set_ready_assignment
from app.base.web import nav
from app.base.web.language import current_lang
from app.material.catalogue import listing
from app.material.catalogue.trials import loose_entries
from app.papers.dealing.seats import specimen
from app.papers.marks.marked import marked_part
from app.people.groups.operations import groups_of
from app.people.identity import access
from problems import catalogue
from problems.presets import presets
from problems.projects import catalogue as projects
from question_bank import catalogue as bank

blueprint = Blueprint("catalogue", __name__, url_prefix="/catalogue")
blueprint.add_app_template_filter(listing.has_stand_in_data)
nav.top.add(_l("Catalogue"), "catalogue.index", order=15, role="teacher")


@blueprint.get("")
@access.teacher
def index() -> str:
    query = request.args.get("q", "")[: listing.MAX_QUERY_LENGTH].strip()
    return render_template(
        "catalogue/index.html",
        courses={course.id: course for course in catalogue.courses()},
        query=query,
        found=listing.search(query) if query else None,
    )


@blueprint.get("/<course_id>")
@access.teacher
def course(course_id: str) -> str:
    course = load_course(course_id)
    own_projects = [projects.entry(id_) for id_ in projects.project_ids() if id_.startswith(f"{course.id}/")]
    return render_template(
        "catalogue/course.html",
        course=course,
        topics=listing.by_topic(course.problems),
        presets=presets(course.id),
        projects=[(project, listing.has_manual_variants(project.id)) for project in own_projects],
        question_topics=[
            (topic, title, len(bank.questions(course.id, topic=topic)))
            for topic, title in bank.topics(course.id).items()
        ],
        groups=[group for group in groups_of(access.current_teacher()) if not group.archived],
    )


@blueprint.post("/ready")
@access.teacher
def set_ready() -> ResponseReturnValue:
    """The group is a field of the form here, and not a part of the address."""
    return set_ready_assignment(request.form.get("group", 0, type=int))


@blueprint.get("/<course_id>/questions/<topic>")
@access.teacher
def questions(course_id: str, topic: str) -> str:
    course = load_course(course_id)
    found = bank.questions(course.id, topic=topic) or abort(404)
    entries = loose_entries([question_offer(question) for question in found])
    return render_template(
        "catalogue/questions.html",
        course=course,
        title=found[0].topic_title,
        parts=[marked_part(specimen(entry), {}, current_lang()) for entry in entries],
        unconfirmed=keys.unconfirmed(access.current_teacher(), entries),
    )


def load_course(course_id: str) -> catalogue.Course:
    return next((course for course in catalogue.courses() if course.id == course_id), None) or abort(404)
