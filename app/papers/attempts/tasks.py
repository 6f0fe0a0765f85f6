from collections import defaultdict

from sqlalchemy import select

from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import report_progress, task
from app.papers.attempts.operations import take_in
from app.papers.facts import answers, saving
from app.papers.facts.models import LateAnswer
from app.papers.facts.queries import WITH_MARKS, load_paper
from app.papers.marks.audit import signed


@task("attempts.take_in_late")
def take_in_late(job: Job, author: str) -> None:
    """Add the late answers that were accepted. Each paper is its own transaction."""
    by_paper = defaultdict(list)
    for late in db.session.scalars(select(LateAnswer).filter_by(job_id=job.id).order_by(LateAnswer.id)):
        by_paper[late.attempt_id].append(answers.as_typed(late))
    for done, (attempt_id, typed) in enumerate(by_paper.items(), 1):
        paper, current = load_paper(attempt_id, WITH_MARKS), answers.latest(attempt_id)
        if news := [answer for answer in typed if answers.is_newer(answer, current)]:
            if paper.submitted_at:
                with signed(author):
                    take_in(paper, news, "late_answers")
            else:
                saving.save(paper.id, paper.student_id, news)  # It was reopened meanwhile.
        report_progress(job, done, len(by_paper))
