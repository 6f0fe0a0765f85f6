from flask import Blueprint, redirect
from flask.typing import ResponseReturnValue

from app.base.db import db
from app.base.jobs.models import Job
from app.base.jobs.running import retry_job
from app.base.web.links import return_path
from app.people.identity import access

blueprint = Blueprint("jobs", __name__, url_prefix="/jobs")


@blueprint.get("/<int:job_id>")
@access.teacher
def state(job_id: int) -> ResponseReturnValue:
    job = access.load_for_teacher(Job, job_id)
    return {"state": job.state, "done": job.done, "total": job.total}


@blueprint.post("/<int:job_id>/retry")
@access.teacher
def retry(job_id: int) -> ResponseReturnValue:
    retry_job(access.load_for_teacher(Job, job_id))
    db.session.commit()
    return redirect(return_path())
