"""The student's one page of a project."""

from flask import abort, render_template

from app.base.db import db
from app.papers.facts.models import Attempt
from app.papers.marks.owed import catch_up
from app.people.identity import access
from app.projects import progress, stages
from app.projects.models import Enrolment, Project
from app.projects.views import blueprint


@blueprint.app_template_global()
def own_projects() -> list[progress.Progress]:
    return progress.where(Enrolment.student_id == access.current_student().id)


@blueprint.get("/work/projects/<int:project_id>")
@access.student
def overview(project_id: int) -> str:
    project, student = access.load(Project, project_id), access.current_student()
    catch_up(Attempt.student_id == student.id)
    own = (Project.id == project.id, Enrolment.student_id == student.id)
    [standing] = progress.where(*own) or abort(404)
    # More than once only where a new paper's stage has already closed.
    while stages.advance(standing):
        db.session.commit()
        [standing] = progress.where(*own)
    summary = stages.stored_project(project.digest).summary
    return render_template("projects/overview.html", project=project, standing=standing, summary=summary)
