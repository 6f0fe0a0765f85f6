from datetime import timedelta

from flask import Blueprint, make_response, render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext as _l

from app.base import clock
from app.base.db import MAX_ID, db
from app.base.jobs.models import Job
from app.base.web import links, nav
from app.people.groups.operations import groups_of
from app.people.identity import access
from app.people.identity.models import Group
from app.running.health import checks, tasks, troubles

# An old tab's trial says nothing of the server now.
TRIAL_LASTS = timedelta(minutes=5)

blueprint = Blueprint("health", __name__)
blueprint.record_once(lambda state: troubles.init_app(state.app))
blueprint.add_app_template_global(troubles.troubles, "server_troubles")
nav.admin_tabs.add(_l("Server"), "health.page", order=40, role="admin")


@blueprint.get("/server")
@access.teacher
def page() -> ResponseReturnValue:
    echo = _recent_echo(request.args.get("job", 0, type=int))
    # Times are shown as in the teacher's newest group.
    group = max(groups_of(access.current_teacher()), key=lambda group: group.id, default=None)
    place = group or Group(time_zone="UTC")
    back = request.args.get("back")
    response = make_response(
        render_template(
            "health/page.html",
            disk=checks.check_disk(was_unsaved="unsaved" in request.args),
            database_clock=checks.check_database_clock(),
            address=checks.check_address(),
            worker=checks.check_worker(echo),
            backup=checks.check_backup(place),
            slips=links.public_url(),
            place=place,
            back=back and links.safe_path(back),
            now=clock.now(),
        )
    )
    if checks.is_awaited(echo):
        response.headers["Refresh"] = "1"  # It needs no script, and no thread waits for the worker.
    return response


def _recent_echo(job_id: int) -> Job | None:
    job = db.session.get(Job, job_id) if 0 < job_id <= MAX_ID else None
    return job if job and job.task == tasks.echo.name and clock.now() - job.run_at < TRIAL_LASTS else None
