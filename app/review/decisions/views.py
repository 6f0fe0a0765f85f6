"""The teacher's queues and the log."""

from collections import Counter
from collections.abc import Iterable

from flask import render_template, request
from flask_babel import lazy_gettext as _l
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from app.assignments.blueprint import load_assignment
from app.assignments.models import Assignment
from app.assignments.tabs import add_tab
from app.base.db import MAX_ID, db
from app.base.web import nav
from app.base.web.language import current_lang
from app.papers.facts.models import Attempt, MarkChange
from app.papers.marks import audit
from app.papers.marks.owed import catch_up
from app.people.identity import access
from app.people.identity.models import Group
from app.review.decisions import queues
from app.review.decisions.blueprint import blueprint

LOG_PAGE = 100

add_tab(_l("To review"), "review.queue", order=25, section="review")
add_tab(_l("Log of changes"), "review.log", order=29, section="review")
nav.top.add(_l("To review"), "review.inbox", order=15)


@blueprint.app_template_global()
def waiting_in(assignments: Iterable[Assignment]) -> dict[int, Counter[str]]:
    return queues.waiting(Assignment.id.in_([assignment.id for assignment in assignments]))


@blueprint.get("/review")
@access.teacher
def inbox() -> str:
    taught = select(Group.id).where(Group.teachers.contains(access.current_teacher()), ~Group.archived)
    counts = queues.waiting(Assignment.group_id.in_(taught))
    query = select(Assignment).where(Assignment.id.in_(counts)).options(joinedload(Assignment.group))
    assignments = db.session.scalars(query.order_by(Assignment.id)).all()
    return render_template("decisions/inbox.html", assignments=assignments, counts=counts)


@blueprint.get("/assignments/<int:assignment_id>/review")
@access.teacher
def queue(assignment_id: int) -> str:
    assignment, lang = load_assignment(assignment_id), current_lang()
    catch_up(Attempt.assignment_id == assignment.id)
    return render_template(
        "decisions/queue.html",
        assignment=assignment,
        counts=queues.waiting(Assignment.id == assignment.id).get(assignment.id, Counter()),
        appeals=queues.first_cases(queues.APPEALED, assignment, lang),
        written=queues.first_cases(queues.WRITTEN, assignment, lang),
        flags=queues.first_flags(assignment),
    )


@blueprint.get("/assignments/<int:assignment_id>/log")
@access.teacher
def log(assignment_id: int) -> str:
    assignment = load_assignment(assignment_id)
    before = max(0, min(request.args.get("before", MAX_ID, type=int), MAX_ID))
    lines = audit.changes(Attempt.assignment_id == assignment.id, MarkChange.id < before, most=LOG_PAGE + 1)
    return render_template(
        "decisions/log.html", assignment=assignment, changes=lines[:LOG_PAGE], has_more=len(lines) > LOG_PAGE
    )
