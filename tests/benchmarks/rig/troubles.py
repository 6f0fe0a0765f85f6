"""What other people do while a hall saves. Each ends when its work is done, the worker's share included."""

import asyncio
import io
import re
import time
from html import unescape
from random import Random

import aiohttp
import sqlalchemy as sa
from PIL import Image

from app.assignments.contents import shown_problem
from app.base.db import db
from app.material.library.models import Piece
from app.papers.facts.models import Photo, PhotoState, Try
from app.people.identity.codes import access_code
from tests.benchmarks.rig.browser import RefusedError
from tests.support.papers import solved

SLOW_BYTES_A_SECOND = 4000
CHECK_EVERY = 5
PATIENCE = 300
_SAVE_FORM = re.compile(r'<form[^>]* action="(/library/import/[^"]*save)".*?</form>', re.DOTALL)
_HIDDEN = re.compile(r'<input type="hidden" name="([^"]+)" value="([^"]*)"')


def photograph(width, height):
    """Grain makes it as large as a camera's: about 4 MB for 12 Mpx."""
    file = io.BytesIO()
    Image.effect_noise((width, height), 8).convert("RGB").save(file, "JPEG", quality=85)
    return file.getvalue()


def count(model, *conditions):
    db.session.commit()
    return db.session.scalar(sa.select(sa.func.count(model.id)).where(*conditions))


async def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise RefusedError(f"gave up waiting for {what}")
        await asyncio.sleep(0.5)


async def send_file(browser, path, field, name, data, bytes_a_second=None):
    form = aiohttp.FormData({"csrf_token": browser.token})
    form.add_field(field, data, filename=name)
    payload = form()
    body = await payload.as_bytes()

    async def pieces():
        size = bytes_a_second // 4 if bytes_a_second else 256 * 1024
        for start in range(0, len(body), size):
            yield body[start : start + size]
            await asyncio.sleep(0.25 if bytes_a_second else 0)

    return await browser.request(
        path, pieces(), {"Content-Type": payload.content_type, "Content-Length": str(len(body))}
    )


class Student:
    def __init__(self, paper):
        self.paper_id, self.path, self.code = paper.id, f"/work/{paper.id}", access_code(paper.student)
        self.random = Random(paper.id)

    async def arrive(self, browser):
        await browser.open("arriving", "/")
        await browser.open("arriving", "/sign-in", {"code": self.code})
        await browser.open("arriving", f"{self.path}/start", {})


class Photographer(Student):
    async def upload(self, browser, jpeg, bytes_a_second=None):
        is_ready = (Photo.attempt_id == self.paper_id, Photo.state == PhotoState.READY)
        before = count(Photo, *is_ready)
        jpeg += self.random.randbytes(8)  # The same file twice would be passed over.
        with browser.tally.timed("slow photo sent" if bytes_a_second else "large photo sent"):
            await send_file(browser, f"{self.path}/photos", "photo", "page.jpg", jpeg, bytes_a_second)
        await until(lambda: count(Photo, *is_ready) > before, "a photo")


class WeakStudent(Student):
    """Every paper that they check has three slips that are carried on, and three numbers from nowhere."""

    def __init__(self, paper, presses):
        super().__init__(paper)
        problem = shown_problem(paper.parts[0].entry)
        steps = [name for name in problem.results if not problem.steps[name].is_exact]
        self.papers = []
        for _ in range(presses):
            slips = {name: self.random.uniform(0.6, 1.6) for name in self.random.sample(steps, 3)}
            typed = solved(paper, "ru", **slips)
            for field in self.random.sample([field for field, text in typed.items() if re.match(r"\d+,\d", text)], 3):
                typed[field] = re.sub(r"^[\d,]*", f"{self.random.randrange(11, 99)},5", typed[field])
            self.papers.append(typed)
        self.part_id = paper.parts[0].id

    async def press_check(self, browser):
        before, due = count(Try, Try.part_id == self.part_id), time.monotonic() + self.random.uniform(0, CHECK_EVERY)
        for typed in self.papers:
            await asyncio.sleep(due - time.monotonic())
            stamp = round(time.time() * 1000)
            answers = [{"field": field, "text": text, "lang": "ru", "stamp": stamp} for field, text in typed.items()]
            await browser.call("weak student's save", f"{self.path}/answers", {"answers": answers})
            await browser.open("check", self.path, {"check": "1"})
            due += CHECK_EVERY
        if count(Try, Try.part_id == self.part_id) == before:
            raise RefusedError("nothing was checked")


async def import_bank(browser, size):
    before = count(Piece)
    gift = "\n\n".join(f"::Question::What is {before} + {n}? {{#{before + n}}}" for n in range(size))
    with browser.tally.timed("bank imported"):
        await browser.open("teacher's page", "/library/import")
        reply = await send_file(browser, "/library/import", "file", "bank.gift", gift.encode())
        while reply.status == 302:
            reply = await browser.request(preview := reply.headers["Location"])
            while "data-job=" in reply.text:
                await asyncio.sleep(1)
                reply = await browser.request(preview)
        if not (form := _SAVE_FORM.search(reply.text)):
            raise RefusedError("the bank has no preview")
        await browser.open("teacher's page", form[1], {name: unescape(text) for name, text in _HIDDEN.findall(form[0])})
        await until(lambda: count(Piece) == before + size, "the bank")
