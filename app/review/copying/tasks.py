"""A paper is checked by a job after it is marked, so neither a save nor a hand-in waits for it."""

from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import owe, task
from app.papers.facts.models import Attempt
from app.papers.facts.queries import WITH_MARKS, load_paper
from app.papers.facts.words import Decision
from app.papers.marks.signals import marks_changed
from app.review.copying import operations

# These leave the answers and their verdicts as they were.
_NO_NEWS = ("reopened", "override", "appeal", "lateness", "flagged", *Decision)


@task("copying.check")
def check_paper(job: Job, attempt_id: int) -> None:
    if db.session.get(Attempt, attempt_id):
        operations.check(load_paper(attempt_id, WITH_MARKS))


@marks_changed.connect
def _owe_check(attempt: Attempt, reason: str, **_: object) -> None:
    if reason not in _NO_NEWS and (attempt.flags or operations.parts_to_check(attempt)):
        owe(check_paper, key=str(attempt.id), group_id=attempt.group_id, attempt_id=attempt.id)
