"""`python -m tests.benchmarks.neighbours`: a hall saves in quiet, then beside heavy neighbours. Needs Linux."""

import argparse
import asyncio
import gc
import os
import time
from contextlib import AsyncExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

from app.cli.installation import opened
from app.papers.facts.queries import GROUP_PARTS, papers_of
from app.running.serving.servers import allow_many_connections
from tests.benchmarks.rig import troubles
from tests.benchmarks.rig.browser import Browser, Tally
from tests.benchmarks.rig.meters import cpu_seconds, percentile, yardstick
from tests.benchmarks.rig.sitting import Candidate, missing_answers
from tests.support.factories import PASSWORD, make_group, make_teacher
from tests.support.papers import make_assignment, make_control_work
from tests.support.servers import AS_ON_WINDOWS, COMMAND, Stepmark

NEIGHBOURS = ("slow-photos", "large-photos", "import", "checks")
SAVE_EVERY = 5
SAVE_PATIENCE = 10  # Then the page's script gives up, and says "No connection".
HARD_PROBLEM = "air-supply/network-balance"


class Building:
    """The hall and its neighbours. They are different people, so that only bystanders' saves are timed."""

    def __init__(self, args):
        def papers(make, size, **rules):
            return papers_of(make(make_group(teacher, size), **rules), GROUP_PARTS)

        self.args, self.browsers, teacher = args, {}, make_teacher(is_admin=True)
        self.login = teacher.login
        self.savers = [Candidate(paper) for paper in papers(make_control_work, args.students)]
        self.slow, self.fast = (
            [troubles.Photographer(paper) for paper in papers(make_assignment, args.uploads, photos=True)]
            for _ in range(2)
        )
        practice = papers(make_assignment, args.weak, mode="practice", problems=[HARD_PROBLEM])
        self.weak = [troubles.WeakStudent(paper, max(args.seconds // troubles.CHECK_EVERY, 1)) for paper in practice]
        self.large_photo = troubles.photograph(4000, 3000)
        # What a slow link carries in the time of the run.
        self.small_photo = troubles.photograph(200, 150).ljust(args.seconds * troubles.SLOW_BYTES_A_SECOND, b"\0")

    async def run(self, server, phases):
        """Gives the number of failures."""
        async with AsyncExitStack() as stack:
            for person in (self.login, *self.savers, *self.slow, *self.fast, *self.weak):
                browser = Browser(server.url, Tally(), patience=troubles.PATIENCE)
                self.browsers[person] = await stack.enter_async_context(browser)
            await self._arrive()
            print(f"{'saves, in ms':14} {'count':>6} {'median':>7} {'95 %':>7} {'most':>7} {'failed':>7}")
            return sum([await self._measure(server, name, neighbours) for name, neighbours in phases.items()])

    async def _arrive(self):
        teacher = self.browsers[self.login]
        await teacher.open("arriving", "/sign-in/teacher")
        await teacher.open("arriving", "/sign-in/teacher", {"login": self.login, "password": PASSWORD})
        await asyncio.gather(
            *(saver.arrive(self.browsers[saver], pause=0) for saver in self.savers),
            *(student.arrive(self.browsers[student]) for student in (*self.slow, *self.fast, *self.weak)),
        )

    def _doings(self, neighbour):
        browsers = self.browsers
        if neighbour == "slow-photos":
            return [one.upload(browsers[one], self.small_photo, troubles.SLOW_BYTES_A_SECOND) for one in self.slow]
        if neighbour == "large-photos":
            return [one.upload(browsers[one], self.large_photo) for one in self.fast]
        if neighbour == "checks":
            return [one.press_check(browsers[one]) for one in self.weak]
        return [troubles.import_bank(browsers[self.login], self.args.questions)]

    async def _measure(self, server, name, neighbours):
        """It lasts as long as the neighbours are busy, so that quiet seconds do not flatter the figures."""
        saves, theirs, over = Tally(), Tally(), asyncio.Event()
        for person, browser in self.browsers.items():
            browser.tally = saves if isinstance(person, Candidate) else theirs

        async def forgiven(doing):
            with theirs.forgiving():
                await doing

        began, cpu = time.monotonic(), cpu_seconds(server.pids())
        saving = asyncio.gather(*(keep_saving(saver, self.browsers[saver], over) for saver in self.savers))
        doings = [doing for neighbour in neighbours for doing in self._doings(neighbour)]
        await asyncio.gather(asyncio.sleep(SAVE_EVERY if doings else self.args.quiet), *map(forgiven, doings))
        over.set()
        seconds = time.monotonic() - began
        cores = (cpu_seconds(server.pids()) - cpu) / seconds
        await saving
        times = saves.seconds["save"]
        print(
            f"{name:14} {len(times):6}",
            *(f"{percentile(times, share) * 1000:7.0f}" for share in (0.5, 0.95, 1)),
            f"{saves.errors.total():7}",
            f"  {seconds:.0f} s, {cores:.2f} cores busy, fixed loop {yardstick() * 1000:.1f} ms",
        )
        for kind, took in sorted(theirs.seconds.items()):
            print(f"    {kind}: {len(took)}, median {percentile(took, 0.5):.2f} s, most {max(took):.2f} s")
        for error, number in (saves.errors + theirs.errors).items():
            print(f"    {number} failed: {error}")
        return saves.errors.total() + theirs.errors.total()


async def keep_saving(saver, browser, over):
    """By the clock: a save that is stuck does not put off the next, which would hide a stall."""

    async def save(field):
        with browser.tally.forgiving():
            await asyncio.wait_for(saver.save(browser, {field: saver.answers[field]}), SAVE_PATIENCE)

    await asyncio.sleep(saver.random.uniform(0, SAVE_EVERY))
    async with asyncio.TaskGroup() as saves:
        while not over.is_set():
            saves.create_task(save(saver.random.choice(list(saver.answers))))
            await asyncio.sleep(SAVE_EVERY)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100, help="who save")
    parser.add_argument("--uploads", type=int, default=20, help="slow ones, and as many large ones")
    parser.add_argument("--questions", type=int, default=5000, help="in the imported bank")
    parser.add_argument("--weak", type=int, default=30, help="students who press Check every 5 s")
    parser.add_argument("--quiet", type=int, default=15, help="seconds of the baseline")
    parser.add_argument("--seconds", type=int, default=25, help="of slow uploads and of checks")
    parser.add_argument("--alone", nargs="*", choices=NEIGHBOURS, help="these neighbours in turn; with no name, each")
    parser.add_argument("--windows", action="store_true", help="the server as Windows runs it: one process, select()")
    args = parser.parse_args()
    phases = {"all at once": NEIGHBOURS} if args.alone is None else {name: [name] for name in args.alone or NEIGHBOURS}
    allow_many_connections()
    with TemporaryDirectory() as folder, opened(data := Path(folder, "data")):
        building = Building(args)
        print(
            f"{args.students} students; a large photo has {len(building.large_photo) / 1e6:.1f} MB; "
            f"load average before the run: {os.getloadavg()[0]:.2f}"
        )
        gc.collect()
        gc.disable()  # A pause of the generator would count as the server's.
        with Stepmark(data, command=AS_ON_WINDOWS if args.windows else COMMAND) as server:
            failures = asyncio.run(building.run(server, {"quiet": [], **phases}))
        print(*[line for line in server.log.splitlines() if line.startswith("{")][:5], sep="\n")
        return 1 if missing_answers(building.savers) or failures else 0


if __name__ == "__main__":
    raise SystemExit(main())
