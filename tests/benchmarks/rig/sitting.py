"""A student and a teacher at an exam. They send what the scripts in app/papers/attempts and app/review/live send."""

import asyncio
import re
import time
from collections import Counter
from random import Random

import sqlalchemy as sa

from app.base.db import db
from app.papers.facts.models import Answer
from app.people.identity.codes import access_code
from tests.benchmarks.rig.browser import RefusedError
from tests.support.factories import PASSWORD
from tests.support.papers import solved

SAVE_EVERY = 10
SAVING_PAUSE, BOARD_PAUSE = 0.7, 10
_ENDS = re.compile(r'data-ends="(\d*)"')
_QUANTITIES = re.compile(r'aria-describedby="reading-([^"]+)"')


def honest_answers(paper, random):
    """A third of papers are right, a third have one slip that is carried on, and a third also have two stray values."""
    typed = solved(paper, "ru")
    numeric = [field for field, text in typed.items() if re.match(r"\d+,\d", text)]
    if faults := random.randrange(3):
        typed = solved(paper, "ru", **{random.choice(numeric).partition(".")[2]: random.choice((0.5, 1.37, 10))})
    for field in random.sample(numeric, 2) if faults == 2 else ():
        typed[field] = re.sub(r"^[\d,]*", f"{random.randrange(11, 99)},5", typed.get(field, ""))
    return typed


class Candidate:
    def __init__(self, paper):
        self.random = Random(paper.id)
        self.paper_id, self.path, self.code = paper.id, f"/work/{paper.id}", access_code(paper.student)
        self.answers = honest_answers(paper, self.random)
        self.acknowledged, self.saves, self.opened_at, self.handed_in_at = [], 0, None, None
        self._quantities, self._ends = [], ""

    async def sit(self, browser, arrive_at, leave_at):
        await asyncio.sleep(arrive_at - time.monotonic())
        with browser.tally.forgiving():
            await self.arrive(browser)
            await self._work(browser, leave_at)
            await self._hand_in(browser)

    async def arrive(self, browser, pause=0.5):
        await browser.open("page: sign-in", "/")
        await asyncio.sleep(pause)
        await browser.open("page: my work", "/sign-in", {"code": self.code})
        await asyncio.sleep(pause)
        await browser.open("page: cover", self.path)
        with browser.tally.timed("maths font"):  # As a phone, which has none of its own.
            await browser.request("/static/math-font")
        await asyncio.sleep(pause)
        await browser.open("page: paper", f"{self.path}/start", {})
        self._quantities = _QUANTITIES.findall(browser.page)
        if not self._quantities:
            raise RefusedError("the paper did not open")
        self._ends = _ENDS.search(browser.page)[1]
        self.opened_at = time.monotonic()

    async def save(self, browser, typed):
        stamp = round(time.time() * 1000)
        answers = [
            {"field": field, "text": text, "lang": "ru", "stamp": stamp, "read": field in self._quantities}
            for field, text in typed.items()
        ]
        reply = await browser.call("save", f"{self.path}/answers", {"answers": answers})
        if reply["refused"]:
            raise RefusedError("an answer was refused")
        self.saves = reply["saves"]
        self.acknowledged += [(self.paper_id, field, text) for field, text in typed.items()]

    def first_field(self, is_quantity):
        """Of the open paper."""
        return next(field for field in self.answers if (field in self._quantities) == is_quantity)

    async def _work(self, browser, leave_at):
        due, left = time.monotonic() + self.random.uniform(0, SAVE_EVERY), dict(self.answers)
        while due < leave_at - 2:
            await asyncio.sleep(due - time.monotonic())
            field = next(iter(left), None) or self.random.choice(list(self.answers))
            with browser.tally.forgiving():
                await self._type(browser, field, left.pop(field, self.answers[field]))
            due += SAVE_EVERY * self.random.uniform(0.5, 1.5)
        await asyncio.sleep(leave_at - time.monotonic())
        if left:  # The run is shorter than an exam, and a whole paper must be marked.
            await self.save(browser, left)

    async def _type(self, browser, field, text):
        if self.random.random() < 0.1:  # Back from the calculator.
            await self._catch_up(browser)
        if field in self._quantities:  # A hesitation before the unit is shorter than this pause, and sends nothing.
            await asyncio.sleep(SAVING_PAUSE)
        await self.save(browser, {field: text})

    async def _catch_up(self, browser):
        await browser.call("state", f"{self.path}/state?saves={self.saves}&ends={self._ends}")

    async def _hand_in(self, browser):
        await self._catch_up(browser)  # Before each button, the script makes sure that the server is there.
        await browser.open("page: last look", f"{self.path}/hand-in")
        await asyncio.sleep(0.5)
        await self._catch_up(browser)
        await browser.open("page: handed in", f"{self.path}/hand-in", {})
        self.handed_in_at = time.monotonic()


def missing_answers(candidates):
    """Reports the acknowledged answers, and gives how many of them the database lacks. A repeat must be there again."""
    acknowledged = Counter(answer for candidate in candidates for answer in candidate.acknowledged)
    stored = Counter(map(tuple, db.session.execute(sa.select(Answer.attempt_id, Answer.field, Answer.text))))
    missing = (acknowledged - stored).total()
    print(f"acknowledged answers found in the database: {acknowledged.total() - missing} of {acknowledged.total()}")
    return missing


async def watch(browser, login, exam_id):
    """The teacher's live view, until it is cancelled."""
    await browser.open("teacher: sign-in", "/sign-in/teacher")
    await browser.open("teacher: sign-in", "/sign-in/teacher", {"login": login, "password": PASSWORD})
    await browser.open("teacher: live view", f"/assignments/{exam_id}/live")
    while True:
        await asyncio.sleep(BOARD_PAUSE)
        with browser.tally.forgiving(), browser.tally.timed("teacher: live view"):
            if (await browser.request(f"/assignments/{exam_id}/live?board=1")).status != 200:
                raise RefusedError("the teacher is signed out")
