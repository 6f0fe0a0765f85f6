from functools import partial

from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.work import report_progress, task
from app.material.exchange import importing
from app.material.library import delivering, uploads
from app.material.library.models import Course, Upload
from problems.text import Lang, Text


@task("exchange.preview", max_tries=2)
def read_preview(job: Job, upload_id: int, lang: Lang) -> None:
    if upload := db.session.get(Upload, upload_id):
        with uploads.refusal_noted(upload):
            upload.preview = uploads.read(upload, importing.preview_lines, lang)


@task("exchange.save", max_tries=3)
def save_questions(job: Job, upload_id: int, course_id: int | None, left_out: list[int]) -> None:
    """The questions come into sight in the transaction that ends the job, so they do so only once."""
    if (upload := db.session.get(Upload, upload_id)) is None:
        return
    teacher, course = upload.teacher, db.session.get_one(Course, course_id) if course_id else None
    title = Text(upload.stem, upload.stem)
    with uploads.refusal_noted(upload):
        empty = delivering.delivery_to(course) if course else delivering.delivery_to_new(teacher, title)
        delivery, count = uploads.read(upload, importing.filled, empty, left_out)
        done = delivering.deliver(teacher, course, delivery, on_progress=partial(report_progress, job))
        upload.outcome = {"course_id": done.course.id, "saved": done.published, "all": count}
