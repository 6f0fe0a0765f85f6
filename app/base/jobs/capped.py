"""Reading a stranger's file in a process of its own, which may take only so much memory and time.

Time is capped everywhere, and memory on Linux. Call it from a job, and outside any write transaction.
"""

import os
import pickle
import subprocess
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from problems.errors import InputError

Result = TypeVar("Result")


class OverCapError(Exception):
    """The work ran out of memory or time, or it crashed its process."""


def run_capped(function: Callable[..., Result], *arguments: Any, megabytes: int, seconds: float) -> Result:
    """Call a module's function in a new process. Its arguments and its result must be picklable.

    `megabytes` come on top of the function's module and its arguments. The process imports that module, so keep it
    light. An `InputError` is raised again here, and any other fault as a `RuntimeError` that holds the traceback.
    """
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((function, arguments, megabytes, seconds)),
            capture_output=True,
            timeout=seconds,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise OverCapError(f"over {seconds} s") from None
    if child.returncode == 1:  # Python's own status for an uncaught error: the work never began.
        raise RuntimeError(child.stderr.decode(errors="replace"))
    if child.returncode:
        raise OverCapError(f"the process ended with status {child.returncode}")
    outcome, value = pickle.loads(child.stdout)
    if outcome == "refused":
        raise InputError(*value)
    if outcome == "memory":
        raise OverCapError(f"over {megabytes} MB")
    if outcome == "failed":
        raise RuntimeError(value)
    return value


def _serve() -> None:
    replies, sys.stdout = sys.stdout.buffer, sys.stderr  # Whatever the work prints must not spoil the reply.
    if sys.platform != "win32":
        os.nice(19)  # Students' saves come first, also while the function's module is imported.
    function, arguments, megabytes, seconds = pickle.load(sys.stdin.buffer)
    _limit_this_process(megabytes, seconds)
    try:
        reply = pickle.dumps(("done", function(*arguments)))
    except InputError as error:
        reply = pickle.dumps(("refused", (error.message("en"), error.message("ru"))))
    except MemoryError:
        reply = pickle.dumps(("memory", None))
    except Exception:
        reply = pickle.dumps(("failed", traceback.format_exc()))
    replies.write(reply)
    replies.flush()


def _limit_this_process(megabytes: int, seconds: float) -> None:
    if sys.platform == "win32":
        return
    import resource

    def lower(kind: int, limit: int) -> None:
        _, ceiling = resource.getrlimit(kind)
        limit = limit if ceiling == resource.RLIM_INFINITY else min(limit, ceiling)
        resource.setrlimit(kind, (limit, limit))

    lower(resource.RLIMIT_CORE, 0)
    lower(resource.RLIMIT_CPU, int(seconds) + 2)  # Ends the work even if the worker that waits for it is killed.
    if sys.platform == "linux":
        pages = int(Path("/proc/self/statm").read_text("ascii").split()[0])
        lower(resource.RLIMIT_AS, pages * resource.getpagesize() + megabytes * 2**20)


if __name__ == "__main__":
    _serve()
