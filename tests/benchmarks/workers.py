"""`python -m tests.benchmarks.workers`: one worker, and then two, mark a hall's handed-in papers. Needs Linux."""

import argparse
import os
import time
from contextlib import ExitStack
from datetime import timedelta
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.cli.installation import opened
from app.papers.facts import answers
from app.papers.facts.answers import Typed
from app.papers.facts.models import Attempt
from app.papers.facts.queries import GROUP_PARTS, papers_of
from tests.benchmarks.rig.meters import cpu_seconds, yardstick
from tests.benchmarks.rig.sitting import honest_answers
from tests.support.factories import make_group, make_teacher
from tests.support.papers import make_control_work
from tests.support.servers import Worker

PATIENCE = 600


def hand_in(size):
    """A while ago, so that the workers do not stand back for the rush."""
    then = clock.now() - timedelta(minutes=5)
    papers = papers_of(make_control_work(make_group(make_teacher(), size)), GROUP_PARTS)
    for paper in papers:
        typed = honest_answers(paper, Random(paper.id))
        answers.append(paper.id, [Typed(field, text, "ru", 0) for field, text in typed.items()], then)
        paper.started_at, paper.submitted_at, paper.ended_by = then, then, "student"
    db.session.commit()


def measure(count, size):
    """Papers a second. The first tenth is left out, for the workers are then still loading their code."""
    loops = []

    def wait_for(papers):
        give_up_at = time.monotonic() + PATIENCE
        while (marked := db.session.scalar(sa.select(sa.func.count(Attempt.marked_at)))) < papers:
            assert time.monotonic() < give_up_at, f"only {marked} papers were marked"
            loops.append(yardstick())
            time.sleep(0.1)
        return marked, time.monotonic(), [cpu_seconds([worker.process.pid]) for worker in workers]

    with TemporaryDirectory() as folder, opened(data := Path(folder, "data")), ExitStack() as stack:
        hand_in(size)
        workers = [stack.enter_context(Worker(data)) for _ in range(count)]
        (first, began, before), (_, ended, after) = wait_for(size // 10), wait_for(size)
    papers, spent = size - first, [late - early for early, late in zip(before, after, strict=True)]
    rate = papers / (ended - began)
    print(
        f"  workers: {count}; {rate:5.1f} papers/s; {sum(spent) / papers * 1000:.0f} ms of CPU each, "
        f"shared as {' + '.join(f'{seconds:.1f}' for seconds in spent)} s; fixed loop {median(loops) * 1000:.1f} ms",
        flush=True,
    )
    return rate


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--papers", type=int, default=500)
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    print(f"{args.papers} papers; load average before the run: {os.getloadavg()[0]:.2f}")
    ratios = []
    for number in range(args.rounds):
        print(f"Round {number + 1}")
        one, two = measure(1, args.papers), measure(2, args.papers)
        ratios.append(two / one)
    print(f"Two workers against one: {median(ratios):.2f} (from {min(ratios):.2f} to {max(ratios):.2f})")


if __name__ == "__main__":
    main()
