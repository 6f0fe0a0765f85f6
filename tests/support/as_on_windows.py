"""The `stepmark` command, serving as it does on Windows: it cannot fork, and has only a `select()` of 512 sockets."""

import os
import select

from app.cli import main
from app.running.serving import servers

MOST_SOCKETS = 512


def windows_select(readers, writers, _failed, seconds):
    """Linux's own `select()` limits the sockets' numbers and not their count, so this one stands on `poll()`."""
    if max(len(readers), len(writers)) > MOST_SOCKETS:
        raise ValueError("too many file descriptors in select()")
    if not (readers or writers):
        raise OSError("an invalid argument was supplied")
    wanted, poll = dict.fromkeys(readers, select.POLLIN), select.poll()
    for fd in writers:
        wanted[fd] = wanted.get(fd, 0) | select.POLLOUT
    for fd, events in wanted.items():
        poll.register(fd, events)
    ready = poll.poll(None if seconds is None else seconds * 1000)
    return (
        [fd for fd, events in ready if wanted[fd] & select.POLLIN and events & ~select.POLLOUT],
        [fd for fd, events in ready if wanted[fd] & select.POLLOUT and events & ~select.POLLIN],
        [],
    )


if __name__ == "__main__":
    servers.IS_WINDOWS, select.select = True, windows_select
    del os.fork, select.epoll
    raise SystemExit(main())
