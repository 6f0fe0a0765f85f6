"""A paper is checked by a job after it is marked, so neither a save nor a hand-in waits for it."""

from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import owe, task
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, load_paper
from app.papers.marks.signals import judged_anew
from app.review.copying import operations


@task("copying.check")
def check_paper(job: Job, attempt_id: int) -> None:
    if db.session.get(Attempt, attempt_id):
        operations.check(load_paper(attempt_id, WITH_MARKS))


@judged_anew.connect
def _owe_check(attempt: Attempt) -> None:
    if attempt.flags or operations.parts_to_check(attempt):
        owe(check_paper, key=str(attempt.id), group_id=attempt.group_id, attempt_id=attempt.id)
