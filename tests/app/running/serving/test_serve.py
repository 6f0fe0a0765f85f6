import os
import re
import signal
import sys
from contextlib import suppress

import pytest

from app.base.db import db
from app.base.jobs.models import Job
from tests.support.servers import Stepmark
from tests.support.services import wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these tests signal process groups")


def group_is_gone(server):
    with suppress(ProcessLookupError):
        os.killpg(server.process.pid, 0)
        return False
    return True


def test_the_first_start_prints_a_working_link_and_ctrl_c_ends_everything(tmp_path):
    with Stepmark(tmp_path / "new folder") as server:
        path = re.search(re.escape(server.url) + r"(/set-up/\w+)", server.log)[1]
        assert "Создать учётную запись" in server.get(path, Accept_Language="ru")[1]
        os.killpg(server.process.pid, signal.SIGINT)
        assert server.process.wait(30) == 0
    assert group_is_gone(server)
    assert "Traceback" not in server.log


@pytest.mark.parametrize("queue", ["sqlite", "redis"])
def test_the_worker_inside_takes_up_a_row_that_was_never_queued(app, settings, request, queue):
    job = Job(task="tests.unknown", arguments={})
    db.session.add(job)
    db.session.commit()

    def has_ended():
        db.session.refresh(job)
        return job.finished_at

    redis_url = request.getfixturevalue("redis_url") if queue == "redis" else ""
    with Stepmark(settings.data, database_url=settings.database_url, redis_url=redis_url) as server:
        wait_until(has_ended, "the worker")
    assert (job.state, job.error) == ("failed", "KeyError: 'tests.unknown'")
    assert server.process.returncode == 0
    assert group_is_gone(server)
