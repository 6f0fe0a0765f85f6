from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import delete, select, update

from app.base import clock
from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import periodic, report_progress, task
from app.papers.facts.models import Attempt
from app.papers.facts.queries import GROUP_PARTS
from app.people.identity.models import Group, Student
from app.people.identity.signals import students_erasing
from app.printing.basis import basis_of, papers_in
from app.printing.models import Printout
from app.printing.press import Order, print_papers
from app.printing.queries import latest_papers

KEPT_DAYS = 14


@task("printing.print", max_tries=2)
def make_pdf(job: Job) -> None:
    printout = db.session.scalar(select(Printout).filter_by(job_id=job.id))
    if printout is None:
        return
    papers = papers_in(printout, latest_papers(printout.assignment, GROUP_PARTS))
    if not papers:
        db.session.delete(printout)
        return
    order = Order.stored(printout.order)
    if order.document == "papers":
        # From now on a student may be working from this text, which a later correction must allow for.
        db.session.execute(update(Attempt).where(Attempt.id.in_([p.id for p in papers])).values(printed_at=clock.now()))
    report_progress(job, 0, len(papers))
    basis = basis_of(printout.assignment, papers, order.document)
    pdf = print_papers(printout.assignment, papers, order, lambda done: report_progress(job, done, len(papers)))
    # The teacher may have deleted the printout meanwhile.
    db.session.execute(update(Printout).filter_by(job_id=job.id).values(pdf=pdf.content, pages=pdf.pages, basis=basis))


@periodic(seconds=3600)
def prune_printouts() -> None:
    db.session.execute(delete(Printout).where(Printout.created_at < clock.now() - timedelta(days=KEPT_DAYS)))


@students_erasing.connect
def _erase_printouts(group: Group, students: Sequence[Student]) -> None:
    """They hold the students' names, also in a group that a student has left."""
    theirs = select(Attempt.assignment_id).where(Attempt.student_id.in_([student.id for student in students]))
    db.session.execute(delete(Printout).where(Printout.assignment_id.in_(theirs)))
