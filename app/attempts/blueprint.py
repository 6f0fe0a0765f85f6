from flask import Blueprint, abort
from sqlalchemy import select
from sqlalchemy.orm.interfaces import ORMOption

from app.attempts import timing
from app.attempts.filters import FILTERS
from app.attempts.models import Attempt
from app.attempts.queries import WITH_PARTS
from app.db import db
from app.web import access

blueprint = Blueprint("attempts", __name__)
blueprint.record_once(lambda setup: setup.app.jinja_env.globals.update(timing=timing))
for helper in FILTERS:
    blueprint.add_app_template_filter(helper)


def own_paper(attempt_id: int, options: tuple[ORMOption, ...] = WITH_PARTS) -> Attempt:
    student = access.current_student()
    query = select(Attempt).where(Attempt.id == attempt_id, Attempt.student_id == student.id).options(*options)
    attempt = db.session.scalar(query)
    # A student who has moved to another group keeps only the papers that they began.
    if attempt is None or (attempt.started_at is None and attempt.group_id != student.group_id):
        abort(404)
    return attempt
