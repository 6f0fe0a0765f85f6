"""The web server: gunicorn, or waitress on Windows, which cannot fork."""

import gc
import logging
import signal
import socket
import sys

from flask import Flask

from app.base.db import SWITCH_SECONDS
from app.base.settings import Settings
from app.running.serving.warming import warm_up

OPEN_FILES = 10_240  # The most that macOS grants.
YOUNG_OBJECTS = 20_000  # At Python's usual 700, the collector runs several times in each page.


def run_server(app: Flask, listener: socket.socket, settings: Settings) -> None:
    warm_up(app)
    sys.setswitchinterval(SWITCH_SECONDS)
    if sys.platform == "win32":
        _run_waitress(app, listener, settings)
    else:
        allow_many_connections()
        run_gunicorn(app, listener, settings)


def allow_many_connections() -> None:
    """A shell allows 1,024 open files, or 256 on macOS. A hall's browsers need more, and gunicorn dies without them."""
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, OPEN_FILES)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _run_waitress(app: Flask, listener: socket.socket, settings: Settings) -> None:
    from waitress import serve

    threads = settings.workers * settings.threads
    # select() on Windows watches at most 512 sockets. The `proxies` setting decides which headers to trust.
    serve(app, sockets=[listener], threads=threads, connection_limit=480, clear_untrusted_proxy_headers=False)


def run_gunicorn(app: Flask, listener: socket.socket, settings: Settings) -> None:
    from gunicorn.app.base import BaseApplication
    from gunicorn.glogging import Logger

    class SharedLog(Logger):
        def setup(self, cfg: object) -> None:
            self.loglevel = logging.WARNING
            self.error_log.propagate = True

    if hasattr(socket, "TCP_DEFER_ACCEPT"):
        # Browsers open spare connections and send nothing. Gunicorn would give each a thread for five seconds.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_DEFER_ACCEPT, 60)
    options = {
        "bind": f"fd://{listener.detach()}",
        "worker_class": "gthread",
        "workers": settings.workers,
        "threads": settings.threads,
        "worker_connections": 4000,
        "keepalive": 20,  # Longer than the usual pause between a student's saves.
        "timeout": 120,
        "graceful_timeout": 10,
        "logger_class": SharedLog,
        "forwarded_allow_ips": "",  # The `proxies` setting alone decides which headers to trust.
        "control_socket_disable": True,
        "worker_int": _ignore_further_signals,
    }

    class Server(BaseApplication):
        def load_config(self) -> None:
            for name in options.keys() & self.cfg.settings.keys():
                self.cfg.set(name, options[name])

        def load(self) -> Flask:
            return app

    gc.set_threshold(YOUNG_OBJECTS)
    gc.freeze()  # The forked processes then go on sharing the loaded code's memory.
    Server().run()


def _ignore_further_signals(_worker: object) -> None:
    """On Ctrl-C a web process hears from the terminal and then from its parent, which would break into its exit."""
    numbers = (signal.SIGINT, signal.SIGQUIT)
    signal.pthread_sigmask(signal.SIG_BLOCK, numbers)
    for number in numbers:
        signal.signal(number, lambda *_: None)  # With SIG_IGN, Python reports one that has already arrived.
