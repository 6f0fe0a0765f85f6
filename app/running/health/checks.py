"""The lines of the check before an exam."""

from datetime import timedelta

import sqlalchemy as sa
from flask import request
from flask_babel import gettext as _

from app.base import clock, disk
from app.base.db import db
from app.base.jobs import heartbeats
from app.base.jobs.models import DONE, Job
from app.base.settings import current_settings
from app.base.web import filters, links
from app.running.backups.daily import stored_schedule
from app.running.health import troubles
from app.running.health.findings import Finding
from app.running.health.slip_address import judge_address
from app.running.serving import addresses

PATIENCE = timedelta(seconds=10)
DATABASE_DRIFT = timedelta(seconds=5)


def check_disk(was_unsaved: bool) -> Finding:
    workers = heartbeats.living_workers()
    if trouble := troubles.disk_trouble(workers):
        return trouble
    if was_unsaved:
        return Finding("bad", _("The database refused a trial record. See that its disk has room, and check again."))
    free = filters.number(troubles.tightest_disk(workers)[1] / disk.MEGABYTE / 1024, 3)
    text = _("%(size)s GB are free.", size=free)
    if db.engine.name != "sqlite":
        text += " " + _("The room on PostgreSQL's own disk cannot be seen from here.")
    return Finding("good", text)


def check_database_clock() -> Finding | None:
    """Every machine compares its clock with the same one. SQLite has none of its own."""
    if db.engine.name == "sqlite":
        return None
    before = clock.now()
    theirs = db.session.scalars(sa.select(sa.func.clock_timestamp())).one()
    drift = max(before - theirs, theirs - clock.now())
    if drift < DATABASE_DRIFT:
        return Finding("good", _("It agrees with the server's."))
    text = _(
        "It differs from the server's by %(seconds)s s. Turn on automatic time on both machines.",
        seconds=round(drift.total_seconds()),
    )
    return Finding("warn", text)


def check_address() -> Finding:
    return judge_address(
        links.public_url(),
        request.host_url.rstrip("/"),
        {address: name for name, address in addresses.interfaces() if isinstance(address, str)},
        is_proxied=bool(current_settings().proxies),
        is_shut_in=addresses.listens_locally(),
    )


def is_awaited(echo: Job | None) -> bool:
    return echo is not None and echo.state != DONE and clock.now() - echo.run_at < PATIENCE


def check_worker(echo: Job | None) -> Finding:
    if echo and echo.state == DONE:
        return Finding("good", _("A trial job was sent, and came back done."))
    if is_awaited(echo):
        return Finding("info", _("A trial job is on its way. This page will refresh by itself."))
    if not heartbeats.living_workers():
        return troubles.silent_worker()
    if echo is None:
        return Finding("info", _("Press “Check the server” to send a trial job."))
    text = _("A trial job has not come back. Check again in a minute, and if it fails again, restart Stepmark.")
    return Finding("warn", text, _("The worker may be busy with long jobs, or the queue may be away: see /readyz."))


def check_backup(place: filters.Place) -> Finding:
    if trouble := troubles.backup_trouble():
        return trouble
    if not current_settings().daily_backups:
        return Finding("info", _("Daily backups are turned off in the settings."))
    schedule = stored_schedule()
    if schedule is None or schedule.made_at is None:
        return Finding("info", _("The first daily backup is made an hour after the first start."))
    when = filters.date_and_time(schedule.made_at, place)
    return Finding("good", _("The last one was made on %(when)s, and it opens.", when=when), schedule.place)
