"""The student's one page of a project."""

from flask import abort, render_template

from app.attempts.models import Attempt
from app.db import db
from app.projects import progress, stages
from app.projects.models import Enrolment, Project
from app.projects.views import blueprint
from app.results.settling import settle
from app.web import access


@blueprint.get("/work/projects/<int:project_id>")
@access.student
def overview(project_id: int) -> str:
    project, student = access.load(Project, project_id), access.current_student()
    settle(Attempt.student_id == student.id)
    own = (Project.id == project.id, Enrolment.student_id == student.id)
    [standing] = progress.where(*own) or abort(404)
    # More than once only where a new paper's stage has already closed.
    while stages.advance(standing):
        db.session.commit()
        [standing] = progress.where(*own)
    summary = stages.stored_project(project.digest).summary
    return render_template("projects/overview.html", project=project, standing=standing, summary=summary)
