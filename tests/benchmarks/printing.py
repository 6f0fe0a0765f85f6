"""Time and memory of printing the control work for a large group, beside a tenth of that group. Needs Linux.

python -m tests.benchmarks.printing [STUDENTS]
"""

import os
import re
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from app.cli.installation import opened
from app.papers.facts.queries import GROUP_PARTS, papers_of
from app.printing.press import Order, print_papers
from tests.support.factories import make_group, make_teacher
from tests.support.papers import make_control_work


class Meter(threading.Thread):
    """Samples the resident memory of this process and of the typesetter."""

    def __enter__(self):
        self.began, self.ended, self.own, self.child = os.times(), None, 0, 0
        self.start()
        return self

    def __exit__(self, *error):
        self.ended = os.times()
        self.join()

    def run(self):
        while not self.ended:
            self.own = max(self.own, megabytes("self", "VmRSS"))
            with suppress(OSError, TypeError):
                for child in Path(f"/proc/self/task/{os.getpid()}/children").read_text().split():
                    if b"typesetter" in Path(f"/proc/{child}/cmdline").read_bytes():
                        self.child = max(self.child, megabytes(child, "VmHWM"))
            time.sleep(0.03)

    def __str__(self):
        cpu, wall = sum(self.ended[:4]) - sum(self.began[:4]), self.ended.elapsed - self.began.elapsed
        return f"{wall:5.1f} s, CPU {cpu:5.1f} s; peak: worker {self.own} MB, typesetter {self.child} MB"


def megabytes(process, name):
    return int(re.search(rf"{name}:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[1]) // 1024


def main(size):
    with TemporaryDirectory() as data, opened(Path(data)):
        assignment = make_control_work(make_group(make_teacher(), size))
        papers = papers_of(assignment, GROUP_PARTS)
        for document in ("papers", "key", "solutions"):
            for count in (size // 10, size):
                with Meter() as meter:
                    pdf = print_papers(assignment, papers[:count], Order(document, "ru"))
                print(f"{document:9} {count:4} students {pdf.pages:5} pages {len(pdf.content) / 1e6:5.1f} MB  {meter}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 300)
