from collections.abc import Sequence
from dataclasses import asdict

from sqlalchemy import select
from sqlalchemy.orm import joinedload

from app.assignments.models import Assignment
from app.base.db import db
from app.base.jobs.models import RUNNING, WAITING
from app.base.jobs.work import owe
from app.printing.models import Printout
from app.printing.press import Order
from app.printing.tasks import make_pdf

KEPT_COUNT = 12


def printouts_of(assignment: Assignment) -> Sequence[Printout]:
    """The newest first."""
    query = select(Printout).filter_by(assignment_id=assignment.id).order_by(Printout.id.desc())
    return db.session.scalars(query.options(joinedload(Printout.job), joinedload(Printout.student))).all()


def order_printout(assignment: Assignment, order: Order, student_id: int | None = None) -> Printout:
    """It replaces an earlier one of the same order, unless that is still being made."""
    db.lock(assignment)
    others = []
    for earlier in printouts_of(assignment):
        if (Order.stored(earlier.order), earlier.student_id) != (order, student_id):
            others.append(earlier)
        elif earlier.job and earlier.job.state in (WAITING, RUNNING):
            return earlier
        else:
            db.session.delete(earlier)
    for old in others[KEPT_COUNT - 1 :]:
        db.session.delete(old)
    job = owe(make_pdf, group_id=assignment.group_id)
    printout = Printout(assignment=assignment, student_id=student_id, order=asdict(order), job=job)
    db.session.add(printout)
    return printout
