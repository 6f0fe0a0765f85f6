"""One web process with one thread of each kind, as Linux and as Windows run it, beside clients that keep it waiting."""

import http.client
import json
import socket
from contextlib import ExitStack

import pytest

from app.base import clock
from app.papers.facts.timing import to_stamp
from app.running.serving.servers import allow_many_connections
from tests.support.hall import Sitter, stored_answers
from tests.support.servers import AS_ON_WINDOWS, COMMAND
from tests.support.services import wait_until


@pytest.fixture(params=[COMMAND, AS_ON_WINDOWS], ids=["forked", "as on Windows"])
def server(request, serve, exam):
    return serve("--no-worker", command=request.param, workers=1, threads=1)


@pytest.fixture
def connect(server):
    allow_many_connections()
    with ExitStack() as connections:

        def connected(sent=""):
            connection = connections.enter_context(socket.create_connection(("127.0.0.1", server.port), timeout=30))
            connection.sendall(sent.encode())
            return connection

        yield connected


def reply_on(connection):
    response = http.client.HTTPResponse(connection)
    response.begin()
    return response.status, response.read().decode()


def post_head(path, length, kind="multipart/form-data; boundary=x", more=""):
    return f"POST {path} HTTP/1.1\r\nHost: sample\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\n{more}\r\n"


def test_a_student_works_beside_1200_waiting_clients(server, connect, exam):
    for _ in range(10):
        connect(post_head("/work/1/photos", 1_000_000) + "--x\r\n")
        connect(post_head("/work/1/answers", 100, "application/json") + "{")
        connect("GET /static/math-font HTTP/1.1\r\nHost: sample\r\n\r\n" * 20)  # It never reads the replies.
    idle = [connect() for _ in range(600)]
    unfinished = [connect("GET /healthz HTTP/1.1\r\nHost: sam") for _ in range(570)]

    sitter = Sitter(server.url, exam, exam.group.students[0])
    assert (sitter.save(sitter.right), sitter.send(sitter.path).status) == (200, 200)

    for connection in idle[::50]:
        connection.sendall(b"GET /healthz HTTP/1.1\r\nHost: sample\r\n\r\n")
    for connection in unfinished[::50]:
        connection.sendall(b"ple\r\n\r\n")
    assert {reply_on(connection)[0] for connection in idle[::50] + unfinished[::50]} == {200}


def test_a_body_past_its_routes_limit_is_refused_before_it_is_sent(connect):
    status, page = reply_on(connect(post_head("/sign-in", 3_000_000, more="Accept-Language: ru\r\n")))
    assert (status, "не больше 2 МБ" in page) == (413, True)
    status, page = reply_on(connect(post_head("/library/import", 10**12)))
    assert (status, "That is too large" in page, "is 2 MB" in page) == (413, True, False)


def test_a_save_from_a_closing_tab_is_stored(server, connect, exam):
    sitter = Sitter(server.url, exam, exam.group.students[0])
    (jar,) = (handler.cookiejar for handler in sitter.opener.handlers if hasattr(handler, "cookiejar"))
    more = f"Cookie: {'; '.join(f'{c.name}={c.value}' for c in jar)}\r\nX-CSRFToken: {sitter.token}\r\n"
    sent = {(next(iter(sitter.right)), f"{number} W") for number in range(20)}
    for field, text in sent:
        body = json.dumps({"answers": [{"field": field, "text": text, "lang": "en", "stamp": to_stamp(clock.now())}]})
        connect(post_head(f"{sitter.path}/answers", len(body), "application/json", more) + body).close()
    wait_until(lambda: stored_answers(sitter.paper_id) == sent, "the answers", seconds=20)
