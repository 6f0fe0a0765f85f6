import http.client
import socket
import sys
from contextlib import ExitStack, closing

import pytest

from tests.support.servers import COMMAND, Stepmark

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds back silent connections")


def test_a_hall_of_connections_neither_stalls_the_server_nor_uses_up_its_files(settings):
    few_files = ("sh", "-c", 'ulimit -S -n 64 && exec "$@"', "sh", *COMMAND)
    server = Stepmark(settings.data, "--no-worker", command=few_files, database_url=settings.database_url, workers=1)
    with server, ExitStack() as browsers:
        for _ in range(100):  # A browser opens spare connections, and may never use them.
            browsers.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        workers = server.pids()
        for _ in range(100):
            used = browsers.enter_context(closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)))
            used.request("GET", "/healthz")
            assert b"ok" in used.getresponse().read()
        assert server.pids() == workers
