import re

import pytest
from flask import Flask
from flask_babel import Babel

from app.base.db import db
from app.base.jobs import heartbeats
from app.running.health.slip_address import judge_address
from app.running.serving import addresses
from tests.support.servers import Worker
from tests.support.services import wait_until

INTERFACES = {"127.0.0.1": "lo", "192.168.1.20": "wlan0", "172.17.0.1": "docker0", "169.254.3.4": "eth0"}
HERE, ROOM, SITE = "http://127.0.0.1:8000", "http://192.168.1.20:8000", "https://marks.example.edu"


def line(response, name):
    return re.search(rf'<section id="{name}".*?</section>', response.text, re.DOTALL)[0]


@pytest.mark.parametrize(
    ("slips", "page", "server", "tone", "words"),
    [
        (HERE, HERE, "", "bad", "Only this computer"),
        (ROOM, HERE, "shut in", "bad", "Only this computer"),
        (ROOM, HERE, "", "good", "this computer's address"),
        (ROOM, ROOM, "", "good", "You opened"),
        ("http://192.168.1.20", HERE, "", "warn", "port differs"),
        ("http://192.168.1.77:8000", HERE, "", "bad", "it has 192.168.1.20"),
        ("http://192.168.1.77:8000", "http://192.168.1.77:8000", "", "good", "You opened"),
        ("http://192.168.1.77", HERE, "proxied", "info", "cannot tell"),
        ("http://172.17.0.1:8000", "http://172.17.0.1:8000", "", "warn", "virtual network"),
        ("http://169.254.3.4:8000", HERE, "", "warn", "no network"),
        (SITE, SITE, "proxied, shut in", "good", "You opened"),
        (SITE, HERE, "shut in", "info", "cannot tell"),
        ("http://marks.example.edu", SITE, "proxied", "info", "cannot tell"),
    ],
)
def test_the_slips_address(slips, page, server, tone, words):
    with Flask("sample").app_context() as context:
        Babel(context.app)
        finding = judge_address(slips, page, INTERFACES, "proxied" in server, "shut in" in server)
    assert (finding.tone, words in finding.text) == (tone, True)


def test_a_server_knows_that_it_listens_to_its_own_computer_only(monkeypatch):
    monkeypatch.setattr(addresses, "_bound_host", "")
    assert not addresses.listens_locally()
    with addresses.listen("127.0.0.1", 0):
        assert addresses.listens_locally()


def test_the_trial_job_goes_round_through_a_real_worker(teacher_client, settings, clock):
    result = teacher_client.post("/server").location
    waiting = teacher_client.get(result)
    assert (waiting.headers["Refresh"], "on its way" in line(waiting, "worker")) == ("1", True)
    with Worker(settings.data, database_url=settings.database_url):
        wait_until(lambda: "came back done" in teacher_client.get(result).text, "the trial job")
        wait_until(heartbeats.living_workers, "a heartbeat")
    assert "Refresh" not in teacher_client.get(result).headers
    clock.advance(minutes=5)
    assert "came back done" not in teacher_client.get(result).text


def test_a_trial_that_does_not_return_tells_a_dead_worker_from_a_stuck_one(teacher_client, clock):
    result = teacher_client.post("/server").location
    clock.advance(seconds=11)
    page = teacher_client.get(result)
    assert ("Refresh" in page.headers, "has stopped" in line(page, "worker")) == (False, True)
    heartbeats.beat()
    assert "has not come back" in line(teacher_client.get(result), "worker")
    assert teacher_client.post("/server").location == result  # Presses do not pile up jobs.


def test_the_clock_is_compared_with_the_databases(teacher_client, clock):
    if db.engine.name == "sqlite":
        assert "database-clock" not in teacher_client.get("/server").text
        return
    assert "In order" in line(teacher_client.get("/server"), "database-clock")
    for minutes in (2, -4):
        clock.advance(minutes=minutes)
        assert re.search("by 1[12][0-9] s", line(teacher_client.get("/server"), "database-clock"))


def test_odd_addresses_do_no_harm(teacher_client):
    for query in ("job=x", "job=99999999999999999999", "job=-1", "back=//example.test", "back=javascript:1"):
        page = teacher_client.get(f"/server?{query}")
        assert (page.status_code, bool(re.search('href="(//|javascript)', page.text))) == (200, False)
