from functools import partial

from app.base import clock
from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import periodic, report_progress, task
from app.material.library import delivering, transfer, uploads
from app.material.library.models import Course, Upload


@task("library.upload", max_tries=3)
def save_course(job: Job, upload_id: int, course_id: int | None) -> None:
    if upload := db.session.get(Upload, upload_id):
        course = db.session.get_one(Course, course_id) if course_id else None
        with uploads.refusal_noted(upload):
            upload.outcome = transfer.take_in(upload, course, partial(report_progress, job))


@periodic(seconds=3600)
def forget_uploads() -> None:
    uploads.discard(Upload.uploaded_at < clock.now() - uploads.KEPT_FOR)
    delivering.discard_abandoned()
