from functools import lru_cache

from flask import Blueprint, abort
from flask_babel import gettext as _
from sqlalchemy import Select, bindparam, select
from sqlalchemy.orm.interfaces import ORMOption

from app.base.db import db
from app.papers.attempts.filters import FILTERS
from app.papers.facts import timing
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_PARTS_IF_USED
from app.people.identity import access

blueprint = Blueprint("attempts", __name__)
blueprint.record_once(lambda setup: setup.app.jinja_env.globals.update(timing=timing))
for function in FILTERS:
    blueprint.add_app_template_filter(function)


def own_paper(attempt_id: int, options: tuple[ORMOption, ...] = WITH_PARTS_IF_USED) -> Attempt:
    student = access.current_student()
    attempt = db.session.scalar(_own_paper_query(options), {"attempt": attempt_id, "student": student.id})
    # A student who has moved to another group keeps only the papers that they began.
    if attempt is None or (attempt.started_at is None and attempt.group_id != student.group_id):
        abort(404, _("This work is not on your list. Your teacher may have deleted it, or the link is someone else's."))
    return attempt


@lru_cache(maxsize=16)
def _own_paper_query(options: tuple[ORMOption, ...]) -> Select[Attempt]:
    """Building a statement costs more than running it."""
    is_own = (Attempt.id == bindparam("attempt"), Attempt.student_id == bindparam("student"))
    return select(Attempt).where(*is_own).options(*options)
