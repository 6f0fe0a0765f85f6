"""`python -m tests.benchmarks.exam`: a hall sits the control work on a default `stepmark serve`. Needs Linux."""

import argparse
import asyncio
import gc
import os
import time
from contextlib import AsyncExitStack, ExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import sqlalchemy as sa

from app.base.db import db
from app.base.jobs.models import DONE, Job
from app.cli.installation import opened
from app.papers.facts.models import Attempt
from app.papers.facts.queries import GROUP_PARTS, papers_of
from app.running.serving.servers import allow_many_connections
from tests.benchmarks.rig.browser import Browser, Tally
from tests.benchmarks.rig.meters import MemoryMeter, cpu_seconds, family, percentile, yardstick
from tests.benchmarks.rig.sitting import Candidate, missing_answers, watch
from tests.support.factories import make_group, make_teacher
from tests.support.papers import make_control_work
from tests.support.servers import AS_ON_WINDOWS, COMMAND, Stepmark
from tests.support.services import Postgres

# From a student's first click to the open paper, and from "Finish" to the receipt, with the pauses between clicks.
WAY_IN, WAY_OUT = 2.5, 1.5
PATIENCE = 120


async def sit(server, database, exam, candidates, args):
    tally = Tally()
    async with AsyncExitStack() as stack:
        teacher, *browsers = [await stack.enter_async_context(Browser(server.url, tally)) for _ in [exam, *candidates]]
        began = time.monotonic()
        bell = began + args.arriving + args.working
        watching = asyncio.create_task(watch(teacher, exam.group.teachers[0].login, exam.id))
        await asyncio.gather(
            report_phases(server, database, tally, args),
            *(
                candidate.sit(
                    browser,
                    began + candidate.random.uniform(0, args.arriving - WAY_IN),
                    bell + candidate.random.uniform(0, args.leaving - WAY_OUT),
                )
                for candidate, browser in zip(candidates, browsers, strict=True)
            ),
        )
        if not watching.cancel():
            watching.result()
    return tally, began, bell


async def report_phases(server, database, tally, args):
    def counters():
        postgres = cpu_seconds(family(database.process.pid)) if database else 0
        return cpu_seconds(server.pids()), postgres, time.process_time(), tally.requests, tally.bytes

    web = set(server.pids()) - set(server.pids(ending="worker"))
    web_before, all_loops = cpu_seconds(web), []
    for phase in ("arriving", "working", "leaving"):
        seconds, before = getattr(args, phase), counters()
        began, loops = time.monotonic(), []
        for second in range(1, seconds + 1):
            loops.append(yardstick())
            await asyncio.sleep(began + second - time.monotonic())
        own, postgres, generator, requests, sent = ((b - a) / seconds for a, b in zip(before, counters(), strict=True))
        print(
            f"{phase:9}{seconds:3} s: {requests:4.0f} requests/s, {sent / 1e6:.2f} MB/s of bodies; "
            f"cores busy: server {own:.2f}, generator {generator:.2f}"
            + (f", PostgreSQL {postgres:.2f}" if database else "")
            + f"; fixed loop {median(loops) * 1000:.1f} ms",
            flush=True,
        )
        all_loops += loops
    each = (cpu_seconds(web) - web_before) / args.students
    print(
        f"a student: {tally.requests / args.students:.1f} requests, and {each * 1000:.0f} ms of web CPU, "
        f"which is {each / median(all_loops):.0f} fixed loops"
    )


def seconds_until_none(rows, since):
    while (left := db.session.scalar(sa.select(sa.func.count()).select_from(rows.subquery()))) and (
        time.monotonic() < since + PATIENCE
    ):
        time.sleep(0.2)
    return left, time.monotonic() - since


def report_times(tally):
    pages = [took for kind, times in tally.seconds.items() if kind.startswith("page") for took in times]
    print(f"{'ms':20} {'count':>6} {'median':>7} {'95 %':>7} {'99 %':>7} {'most':>7}")
    for kind, times in sorted({**tally.seconds, "all pages": pages}.items()):
        print(f"{kind:20} {len(times):6}", *(f"{percentile(times, p) * 1000:7.0f}" for p in (0.5, 0.95, 0.99, 1)))
    print(f"errors: {tally.errors.total()} in {tally.requests} requests", *tally.errors.items())
    print(f"sent again on a new connection: {tally.resent}")


def report_outcome(candidates, began, bell):
    """Gives whether every paper is marked and every acknowledged answer is stored."""
    opened_at = [candidate.opened_at - began for candidate in candidates if candidate.opened_at]
    ended_at = [candidate.handed_in_at - bell for candidate in candidates if candidate.handed_in_at]
    print(
        f"{len(opened_at)} papers opened in {max(opened_at):.1f} s, {len(ended_at)} handed in in {max(ended_at):.1f} s"
    )
    end = bell + max(ended_at)
    unmarked, seconds = seconds_until_none(sa.select(Attempt.id).where(Attempt.score.is_(None)), end)
    score = db.session.scalar(sa.select(sa.func.avg(Attempt.score)))
    print(f"unmarked papers {seconds:.1f} s after the end: {unmarked}; mean score {score:.2f}")
    owed, seconds = seconds_until_none(sa.select(Job.id).where(Job.state != DONE), end)
    print(f"jobs left {seconds:.1f} s after the end: {owed} of {db.session.scalar(sa.func.count(Job.id).select())}")
    return not missing_answers(candidates) and not unmarked


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000)
    for phase, seconds in {"arriving": 60, "working": 60, "leaving": 30}.items():
        parser.add_argument(f"--{phase}", type=int, default=seconds, metavar="SECONDS")
    parser.add_argument("--postgres", action="store_true", help="a throw-away one without fsync, for its CPU time")
    parser.add_argument("--windows", action="store_true", help="the server as Windows runs it: one process, select()")
    args = parser.parse_args()
    command = AS_ON_WINDOWS if args.windows else COMMAND
    allow_many_connections()
    with ExitStack() as stack:
        data, database, url = Path(stack.enter_context(TemporaryDirectory()), "data"), None, ""
        if args.postgres:
            database = stack.enter_context(Postgres(Path(stack.enter_context(TemporaryDirectory()))))
            url = database.url
        stack.enter_context(opened(data, database_url=url))
        exam = make_control_work(make_group(make_teacher(is_admin=True), args.students))
        candidates = [Candidate(paper) for paper in papers_of(exam, GROUP_PARTS)]
        print(f"{len(candidates)} students; load average before the run: {os.getloadavg()[0]:.2f}")
        gc.collect()
        gc.disable()  # A pause of the generator would count as the server's.
        with Stepmark(data, command=command, database_url=url) as server, MemoryMeter(server) as memory:
            tally, began, bell = asyncio.run(sit(server, database, exam, candidates, args))
            is_whole = report_outcome(candidates, began, bell)
        report_times(tally)
        print("peak memory of the server's processes: {Pss:.0f} MB (sum of RSS: {Rss:.0f} MB)".format(**memory.peak))
        print(*[line for line in server.log.splitlines() if line.startswith("{")][:5], sep="\n")
    return 0 if is_whole and not tally.errors else 1


if __name__ == "__main__":
    raise SystemExit(main())
