"""`python -m tests.benchmarks.saving`: saves a second, beside a bare Flask route that commits one row. Needs Linux."""

import argparse
import asyncio
import os
import sys
import time
from contextlib import AsyncExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from app.cli.installation import opened
from app.papers.facts.queries import GROUP_PARTS, papers_of
from tests.benchmarks.rig import bare
from tests.benchmarks.rig.browser import Browser, Tally
from tests.benchmarks.rig.meters import cpu_seconds, percentile
from tests.benchmarks.rig.sitting import Candidate, missing_answers
from tests.support.factories import make_group, make_teacher
from tests.support.papers import make_control_work
from tests.support.servers import Stepmark


async def burst(name, server, seats, fields, seconds):
    """Everyone saves again as soon as the last save is acknowledged. Gives saves a second."""
    tally, pids = Tally(), server.pids()
    began, cpu = time.monotonic(), cpu_seconds(pids)

    async def keep_saving(candidate, signed_in):
        async with signed_in.twin(server.url, tally) as browser:
            while time.monotonic() < began + seconds:
                await candidate.save(browser, {fields[candidate.paper_id]: f"{time.monotonic_ns()} Вт"})

    await asyncio.gather(*(keep_saving(*seat) for seat in seats))
    times = tally.seconds["save"]
    rate, cost = len(times) / (time.monotonic() - began), (cpu_seconds(pids) - cpu) / len(times)
    print(
        f"  {name:9}{rate:5.0f}/s, {cost * 1000:.2f} ms of CPU each, 95 % under {percentile(times, 0.95) * 1000:.0f} ms"
    )
    assert not tally.resent
    return rate


async def compare(stepmark, yardstick, candidates, doubles, args):
    async with AsyncExitStack() as stack:
        browsers = [await stack.enter_async_context(Browser(stepmark.url, Tally())) for _ in candidates]
        for candidate, browser in zip(candidates, browsers, strict=True):
            await candidate.arrive(browser, pause=0)
    rounds, fields = [], {each.paper_id: each.first_field(args.numbers) for each in candidates}
    for number in range(args.rounds):
        print(f"Round {number + 1}")
        theirs = await burst("bare", yardstick, zip(doubles, browsers, strict=True), fields, args.seconds)
        ours = await burst("Stepmark", stepmark, zip(candidates, browsers, strict=True), fields, args.seconds)
        rounds.append((theirs, ours, ours / theirs))
    theirs, ours, ratios = zip(*rounds, strict=True)
    print(f"Medians: bare {median(theirs):.0f}/s, Stepmark {median(ours):.0f}/s")
    print(f"Ratio: {median(ratios):.2f} (from {min(ratios):.2f} to {max(ratios):.2f})")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=32)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=5, help="of each burst")
    parser.add_argument("--numbers", action="store_true", help="save quantities, whose saves also bring a preview")
    args = parser.parse_args()
    print(f"{args.clients} clients; load average before the run: {os.getloadavg()[0]:.2f}")
    with TemporaryDirectory() as folder, opened(data := Path(folder, "data")):
        papers = papers_of(make_control_work(make_group(make_teacher(), args.clients)), GROUP_PARTS)
        candidates, doubles = ([Candidate(paper) for paper in papers] for _ in range(2))
        command = (sys.executable, "-P", bare.__file__)
        with Stepmark(data) as stepmark, Stepmark(data.with_name("bare"), command=command) as yardstick:
            asyncio.run(compare(stepmark, yardstick, candidates, doubles, args))
        return 1 if missing_answers(candidates) else 0


if __name__ == "__main__":
    raise SystemExit(main())
