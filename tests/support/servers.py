"""A real `stepmark serve`, in processes of its own."""

import http.client
import os
import signal
import sys
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from tests.support.services import Service, wait_until

COMMAND = (sys.executable, "-m", "app.cli")
AS_ON_WINDOWS = (sys.executable, "-P", str(Path(__file__).with_name("as_on_windows.py")))


class Stepmark(Service):
    """`with Stepmark(data, redis_url=...) as server:`. Keywords become STEPMARK_* variables."""

    def __init__(self, data, *arguments, command=COMMAND, **settings):
        super().__init__(data.parent)
        self.url = f"http://127.0.0.1:{self.port}"
        self.command = [*command, "serve", "--data", data, "--port", str(self.port), *arguments]
        self.variables = {f"STEPMARK_{name.upper()}": str(value) for name, value in settings.items()}

    def start(self):
        self.launch(self.command, env=os.environ | self.variables, start_new_session=True)

    def get(self, path, **headers):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)) as connection:
            connection.request("GET", path, headers={name.replace("_", "-"): text for name, text in headers.items()})
            response = connection.getresponse()
            return response.status, response.read().decode()

    def is_ready(self):
        try:
            return self.get("/healthz")[0] == 200
        except OSError:
            return False

    def pids(self, ending=""):
        """The server's processes whose command line ends so."""
        found = []
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                pid = int(process.name)
                if os.getpgid(pid) == self.process.pid and (process / "cmdline").read_text().endswith(ending + "\0"):
                    found.append(pid)
        return found

    @contextmanager
    def hung(self):
        """The port still takes connections, and nothing answers them."""
        os.killpg(self.process.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.killpg(self.process.pid, signal.SIGCONT)

    def kill(self):
        """End the server and its worker with no warning, as a power cut would."""
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        wait_until(lambda: not Service.is_ready(self), "the port to close")


class Worker(Stepmark):
    """A real `stepmark worker`."""

    def __init__(self, data, **settings):
        super().__init__(data, **settings)
        self.command = [*COMMAND, "worker", "--data", data]

    def is_ready(self):
        return True
