"""CPU time and memory of a server's processes, read from Linux's /proc."""

import math
import os
import re
import threading
import time
from contextlib import suppress
from pathlib import Path


def cpu_seconds(pids):
    """With that of their children that have ended."""
    ticks = 0
    for pid in pids:
        with suppress(OSError):
            ticks += sum(map(int, Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:15]))
    return ticks / os.sysconf("SC_CLK_TCK")


def yardstick():
    """CPU seconds of a fixed loop. A virtual machine's speed changes with its neighbours' load."""
    began = time.thread_time()
    sum(number * number for number in range(30_000))
    return time.thread_time() - began


def family(pid):
    return [pid, *Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def percentile(values, share):
    return sorted(values)[math.ceil(share * len(values)) - 1]


class MemoryMeter(threading.Thread):
    """The peak of the sum over the processes, in MB. Pss counts a shared page once, and Rss in each process."""

    def __init__(self, server):
        super().__init__()
        self.server, self.peak, self._over = server, {"Pss": 0, "Rss": 0}, threading.Event()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self._over.set()
        self.join()

    def run(self):
        while not self._over.wait(1):
            report = ""
            for pid in self.server.pids():
                with suppress(OSError):
                    report += Path(f"/proc/{pid}/smaps_rollup").read_text()
            for name, peak in self.peak.items():
                kilobytes = sum(map(int, re.findall(rf"^{name}:\s*(\d+)", report, re.MULTILINE)))
                self.peak[name] = max(peak, kilobytes * 1024 / 1e6)
