import os
import re
import signal
import socket
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from app.base.db import db
from app.base.jobs.models import Job
from tests.support.servers import AS_ON_WINDOWS, COMMAND, Stepmark
from tests.support.services import Service, wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these tests signal process groups")


def group_is_gone(server):
    with suppress(ProcessLookupError):
        os.killpg(server.process.pid, 0)
        return False
    return True


def is_running(pid):
    with suppress(OSError):
        return bool(Path(f"/proc/{pid}/cmdline").read_text())
    return False


@pytest.mark.parametrize("command", [COMMAND, AS_ON_WINDOWS], ids=["forked", "as on Windows"])
def test_the_first_start_prints_a_working_link_and_ctrl_c_ends_everything(tmp_path, command):
    with Stepmark(tmp_path / "new folder", command=command) as server:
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


@pytest.mark.skipif(sys.platform != "linux", reason="it finds processes as Linux does")
def test_a_killed_server_frees_its_port_though_a_client_holds_on_and_leaves_nothing_running(tmp_path):
    with Stepmark(tmp_path / "data") as server, socket.create_connection(("127.0.0.1", server.port)) as holding:
        holding.sendall(b"POST /sign-in HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\nExpect: 100-continue\r\n\r\n")
        assert b"100" in holding.recv(100)
        orphans = server.pids()
        server.process.kill()
        server.process.wait()
        wait_until(lambda: not Service.is_ready(server), "the port to close")
        holding.setblocking(False)
        with pytest.raises(BlockingIOError):  # The port did not wait for this connection to end.
            holding.recv(1)
        server.start()
        assert server.get("/sign-in")[0] == 200
        wait_until(lambda: not any(map(is_running, orphans)), "the orphans to end")
    assert "Traceback" not in server.log


@pytest.mark.skipif(sys.platform != "linux", reason="it finds processes as Linux does")
def test_a_web_process_that_dies_is_replaced(tmp_path):
    with Stepmark(tmp_path / "data", "--no-worker", workers=1) as server:
        (copy,) = set(server.pids()) - {server.process.pid}
        os.kill(copy, signal.SIGKILL)
        wait_until(lambda: "A web process ended" in server.log, "the log")
        assert server.get("/sign-in")[0] == 200
