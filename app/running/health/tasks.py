from app.base.jobs.models import Job
from app.base.jobs.work import task


@task("health.echo")
def echo(_job: Job) -> None:
    """That it ends is the answer: the database, the queue and a worker have each done their part."""
