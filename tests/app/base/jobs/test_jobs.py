from dataclasses import replace
from datetime import timedelta

import pytest
import sqlalchemy as sa

from app.base.db import db
from app.base.jobs import running
from app.base.jobs.models import Job
from app.base.jobs.queue import current_queue
from app.base.jobs.work import owe, report_progress, task
from app.people.identity.models import Group
from tests.support.factories import make_teacher


@task("tests.rename", max_tries=2)
def rename(job, name, failures=0):
    report_progress(job, 1, 2)
    db.session.get(Group, job.group_id).name += name
    if job.tries <= failures:
        raise RuntimeError("sample fault")


@task("tests.overtaken")
def overtaken(job):
    with db.engine.begin() as other_worker:
        other_worker.execute(sa.update(Job).values(tries=Job.tries + 1))
    db.session.get(Group, job.group_id).name = "written by the slow worker"


def queued():
    return [message.args[0] for message in current_queue().huey.pending()]


def test_work_is_owed_only_if_its_cause_commits(group, run_jobs):
    owe(rename, group_id=group.id, name=" lost")
    assert queued() == []
    db.session.rollback()
    name, job = group.name, owe(rename, group_id=group.id, name=" kept")
    db.session.commit()
    assert queued() == [job.id]
    assert run_jobs() == 1
    running.run_job(job.id)
    assert (group.name, job.state, job.done, job.total) == (name + " kept", "done", 1, 2)


def test_a_waiting_twin_is_replaced_but_a_finished_one_is_not(group, run_jobs):
    name = group.name
    first = owe(rename, key="k", group_id=group.id, name=" a")
    assert owe(rename, key="k", group_id=group.id, name=" b") is first
    run_jobs()
    owe(rename, key="k", group_id=group.id, name=" c")
    run_jobs()
    assert group.name == name + " b c"


def test_a_failure_is_undone_and_tried_again_later(group, run_jobs, clock):
    name, job = group.name, owe(rename, group_id=group.id, name=" once", failures=1)
    run_jobs(may_fail=True)
    assert (group.name, job.state, run_jobs(may_fail=True)) == (name, "waiting", 0)
    clock.advance(seconds=6)
    run_jobs()
    assert (group.name, job.state) == (name + " once", "done")


def test_a_job_that_keeps_failing_waits_for_its_teacher(group, run_jobs, clock, teacher_client, client_for):
    job = owe(rename, group_id=group.id, name="", failures=9)
    for _ in range(3):
        run_jobs(may_fail=True)
        clock.advance(hours=1)
    assert (job.tries, job.error) == (2, "RuntimeError: sample fault")
    assert teacher_client.get(f"/jobs/{job.id}").json == {"state": "failed", "done": 1, "total": 2}
    assert client_for(make_teacher()).post(f"/jobs/{job.id}/retry").status_code == 404
    teacher_client.post(f"/jobs/{job.id}/retry")
    assert (job.state, job.tries) == ("waiting", 0)


def test_silent_jobs_are_queued_again_and_live_ones_are_left(group, clock):
    lost, orphaned, alive = (owe(rename, group_id=group.id, name="") for _ in range(3))
    later = owe(rename, group_id=group.id, name="", run_at=clock.now() + timedelta(minutes=5))
    orphaned.state = alive.state = "running"
    assert running.reclaim_silent() == []
    clock.advance(seconds=31)
    running.keep_alive([alive.id])
    assert running.reclaim_silent() == [lost.id, orphaned.id]
    running.give_back([alive.id])
    assert running.reclaim_silent() == [alive.id]
    clock.advance(minutes=5)
    assert later.id in running.reclaim_silent()


def test_the_work_of_an_overtaken_worker_is_dropped(group, run_jobs):
    name = group.name
    owe(overtaken, group_id=group.id)
    run_jobs()
    assert group.name == name


@pytest.fixture
def on_redis(app, settings, redis_server):
    app.config["SETTINGS"] = replace(settings, redis_url=redis_server.url)
    return redis_server


def test_redis_carries_the_jobs_and_its_absence_loses_none(on_redis, group, run_jobs):
    job = owe(rename, group_id=group.id, name="")
    db.session.commit()
    assert queued() == [job.id]
    on_redis.stop()
    owe(rename, group_id=group.id, name="")
    assert run_jobs() == 2
