"""The gateway on a real socket, in front of a small application that tells what it was given."""

import asyncio
import http.client
import json
import socket
import threading
import time
from contextlib import closing
from types import SimpleNamespace

import pytest
from aiohttp import web
from flask import Flask, request

from app.base.web.security import MAX_BODY, MEGABYTE, upload_limit
from app.running.serving import gateway, spools
from app.running.serving.files import KeptFiles
from tests.support.services import wait_until

LARGE = bytes(range(256)) * 80_000


def sample_app(entered, released):
    app = Flask(__name__, static_folder=None)
    app.wsgi_app = KeptFiles(app.wsgi_app)

    @app.post("/work/1/answers")
    @app.route("/echo/<name>", methods=["GET", "POST"])
    def echo(name=""):
        told = {"name": name, "query": request.args, "size": len(request.get_data()), "headers": dict(request.headers)}
        return told | {"arrived": request.environ["stepmark.arrived"]}

    @app.post("/upload")
    @upload_limit(4)
    def upload():
        return echo()

    @app.get("/slow")
    def slow():
        entered.set()
        return str(released.wait(30))

    app.add_url_rule("/large", "large", lambda: LARGE)
    app.add_url_rule("/static/file", "file", lambda: ("text", {"ETag": '"1"', "Cache-Control": "max-age=60"}))
    return app


@pytest.fixture
def site():
    entered, released, owner = threading.Event(), threading.Event(), asyncio.Runner()
    loop = owner.get_loop()
    front, listener = gateway.Gateway(sample_app(entered, released), threads=1), socket.create_server(("127.0.0.1", 0))
    runner = web.ServerRunner(web.Server(front.answer, loop=loop), shutdown_timeout=0.1)
    loop.run_until_complete(runner.setup())
    loop.run_until_complete(web.SockSite(runner, listener).start())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    connections = []

    def send(method, path, body=None, **headers):
        connections.append(connection := http.client.HTTPConnection(*listener.getsockname(), timeout=30))
        connection.request(method, path, body, headers)
        return connection

    yield SimpleNamespace(send=send, room=front.room, entered=entered, released=released)
    released.set()
    for connection in connections:
        connection.close()
    asyncio.run_coroutine_threadsafe(runner.cleanup(), loop).result()
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    owner.close()


def status_of(connection):
    with closing(connection.getresponse()) as response:
        return response.status


def told_by(connection):
    return json.load(connection.getresponse())


def begin_upload(site, stated, sent):
    return site.send("POST", "/upload", b"x" * sent, **{"Content-Length": str(stated)})


def test_the_address_and_the_headers_reach_the_application_as_sent(site):
    told = told_by(site.send("GET", "/echo/%D1%8F%20%2541?a=%D1%8F%26b+c", **{"X-Real": "1", "X_Real": "2"}))
    assert (told["name"], told["query"], told["headers"]["X-Real"]) == ("я %41", {"a": "я&b c"}, "1")


def test_saves_and_known_files_pass_a_page_that_holds_every_thread(site):
    assert status_of(site.send("GET", "/static/file")) == 200
    slow = site.send("GET", "/slow")
    assert site.entered.wait(30)
    assert told_by(site.send("POST", "/work/1/answers", b"12345"))["size"] == 5
    assert site.send("GET", "/static/file").getresponse().read() == b"text"
    assert status_of(site.send("GET", "/static/file", **{"If-None-Match": '"1"'})) == 304
    site.released.set()
    assert slow.getresponse().read() == b"True"


def test_the_threads_for_saves_go_to_the_route_that_saves(app):
    assert gateway.SAVE_PATH.fullmatch(app.url_map.bind("").build("attempts.save", {"attempt_id": 12}))


def test_a_request_arrives_with_its_last_byte_however_long_it_then_queues(site):
    site.send("GET", "/slow")
    assert site.entered.wait(30)
    waiting = begin_upload(site, stated=100_001, sent=100_000)
    wait_until(lambda: site.room.left == spools.ON_DISK - 100_000, "all but a byte")
    before = time.time()
    waiting.send(b"x")
    wait_until(lambda: site.room.left == spools.ON_DISK - 100_001, "the last byte")
    after = told_by(site.send("POST", "/work/1/answers"))["arrived"]
    site.released.set()
    assert before <= told_by(waiting)["arrived"] <= after


@pytest.mark.parametrize("framed", [bytes, lambda body: iter([body])], ids=["with a length", "in chunks"])
@pytest.mark.parametrize(("path", "limit"), [("/echo/a", MAX_BODY), ("/upload", 4 * MEGABYTE)])
def test_each_route_has_its_own_limit(site, framed, path, limit):
    assert told_by(site.send("POST", path, framed(b"x" * limit)))["size"] == limit
    assert status_of(site.send("POST", path, framed(b"x" * (limit + 1)))) == 413
    assert site.room.left == spools.ON_DISK


def test_a_client_that_asks_first_is_told_to_go_on(site):
    asking = site.send("POST", "/upload", **{"Content-Length": "3", "Expect": "100-continue"})
    assert asking.sock.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
    asking.send(b"abc")
    assert told_by(asking)["size"] == 3


@pytest.mark.parametrize("sent", [0, 100_000])
def test_an_upload_that_falls_silent_is_refused_and_forgotten(site, monkeypatch, sent):
    monkeypatch.setattr(gateway, "SILENT_SECONDS", 0.2)
    assert status_of(begin_upload(site, stated=200_000, sent=sent)) == 408
    assert site.room.left == spools.ON_DISK


def test_when_the_room_is_used_up_large_bodies_are_refused_and_saves_are_not(site):
    site.room.left = 100_000
    holding = begin_upload(site, stated=200_000, sent=100_000)
    wait_until(lambda: site.room.left == 0, "the room to fill")
    assert status_of(site.send("POST", "/upload", b"x" * 100_000)) == 503
    assert status_of(site.send("GET", "/large")) == 503
    assert status_of(site.send("POST", "/work/1/answers", b"x" * 10_000)) == 200
    holding.close()
    wait_until(lambda: site.room.left == 100_000, "the room to empty")


def test_a_download_waits_on_disk_without_a_thread(site):
    reading = site.send("GET", "/large")
    wait_until(lambda: site.room.left == spools.ON_DISK - len(LARGE), "the reply")
    assert status_of(site.send("GET", "/echo/a")) == 200
    assert reading.getresponse().read() == LARGE
    head = site.send("HEAD", "/large").getresponse()
    assert (head.headers["Content-Length"], head.read()) == (str(len(LARGE)), b"")


def test_a_download_that_nobody_reads_is_dropped(site, monkeypatch):
    monkeypatch.setattr(gateway, "SILENT_SECONDS", 0.2)
    response = site.send("GET", "/large").getresponse()
    wait_until(lambda: site.room.left == spools.ON_DISK, "the reply to be dropped")
    with pytest.raises((http.client.IncompleteRead, ConnectionError)):
        response.read()
