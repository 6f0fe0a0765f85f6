"""People who reach a real server over HTTP, and a hall of students who keep saving whatever happens to it."""

import http.client
import itertools
import json
import re
import threading
import urllib.request
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple
from urllib.parse import urlencode

import sqlalchemy as sa

from app.base import clock
from app.base.db import db
from app.papers.facts.models import Answer, Attempt, MarkChange
from app.papers.facts.timing import to_stamp
from app.papers.marks.owed import mark_once
from app.people.identity.codes import access_code
from tests.support.factories import PASSWORD
from tests.support.papers import paper_of, solved
from tests.support.services import wait_until

UNREACHABLE = 0


class Reply(NamedTuple):
    status: int
    text: str = ""
    headers: object = None


class Visitor:
    """Keeps cookies and sends the CSRF token. It follows no redirect."""

    def __init__(self, url, tls=None):
        self.url, self.token = url, ""
        self.opener = urllib.request.OpenerDirector()
        self.opener.add_handler(urllib.request.HTTPHandler())
        self.opener.add_handler(urllib.request.HTTPCookieProcessor())
        if tls:
            self.opener.add_handler(urllib.request.HTTPSHandler(context=tls))

    def send(self, path, body=None, headers=None):
        request = urllib.request.Request(self.url + path, body, {"X-CSRFToken": self.token} | (headers or {}))
        try:
            with self.opener.open(request, timeout=60) as response:
                reply = Reply(response.status, response.read().decode(errors="replace"), response.headers)
        except (OSError, http.client.HTTPException):
            return Reply(UNREACHABLE)
        if found := re.search(r'name="csrf-token" content="([^"]+)"', reply.text):
            self.token = found[1]
        return reply

    def post(self, path, headers=None, **form):
        return self.send(path, urlencode(form).encode(), headers)

    def sign_in(self, page, **form):
        self.send(page)
        assert self.post(page, **form).status == 302
        self.send(page)
        return self

    def as_teacher(self, teacher):
        return self.sign_in("/sign-in/teacher", login=teacher.login, password=PASSWORD)


class Sitter(Visitor):
    """A student with a started paper, who remembers each answer that the server acknowledged."""

    def __init__(self, url, exam, student, tls=None):
        super().__init__(url, tls)
        paper = paper_of(exam, student)
        self.paper_id, self.path, self.right = paper.id, f"/work/{paper.id}", solved(paper)
        self.code = access_code(student)
        self.acknowledged, self.statuses, self._numbers = [], Counter(), itertools.count(7_000_001)
        self.sign_in("/sign-in", code=self.code)
        assert self.post(f"{self.path}/start").status == 302

    def save(self, typed):
        stamp = to_stamp(clock.now())
        answers = [{"field": field, "text": text, "lang": "en", "stamp": stamp} for field, text in typed.items()]
        body = json.dumps({"answers": answers}).encode()
        status = self.send(f"{self.path}/answers", body, {"Content-Type": "application/json"}).status
        self.statuses[status] += 1
        if status == 200:
            self.acknowledged += typed.items()
        return status

    def save_a_draft(self):
        return self.save({next(iter(self.right)): f"{next(self._numbers)} W"})

    def hand_in(self):
        return self.post(f"{self.path}/hand-in").status


class Hall:
    """Inside `with`, every student saves draft after draft."""

    def __init__(self, url, exam, tls=None):
        self.sitters = [Sitter(url, exam, student, tls) for student in exam.group.students]
        self._over = threading.Event()
        self._pool = ThreadPoolExecutor(len(self.sitters))

    def __enter__(self):
        self._working = [self._pool.submit(self._work, sitter) for sitter in self.sitters]
        return self

    def __exit__(self, *_):
        self._over.set()
        self._pool.shutdown()
        for work in self._working:
            work.result()

    def _work(self, sitter):
        while not self._over.wait(0.02):
            sitter.save_a_draft()

    def wait_for(self, status, times=3):
        """Until every student has had this reply so many more times."""
        goals = {sitter: sitter.statuses[status] + times for sitter in self.sitters}
        wait_until(lambda: all(sitter.statuses[status] >= goal for sitter, goal in goals.items()), f"status {status}")

    def finish(self, reopened=()):
        """Everyone answers rightly and hands in; nothing is lost, and each has full marks, given once."""
        for sitter in self.sitters:
            assert (sitter.save(sitter.right), sitter.hand_in()) == (200, 302)
            mark_once(sitter.paper_id)  # As a worker would, if there is none or it has not got there yet.
            assert (fresh(sitter.paper_id).score, logged(sitter.paper_id)) == (1, 2 if sitter in reopened else 1)
        self.check_answers()

    def check_answers(self):
        for sitter in self.sitters:
            assert sitter.acknowledged
            assert set(sitter.acknowledged) <= stored_answers(sitter.paper_id)


def stored_answers(paper_id):
    return set(map(tuple, db.session.execute(sa.select(Answer.field, Answer.text).filter_by(attempt_id=paper_id))))


def fresh(paper_id):
    db.session.commit()
    db.session.expire_all()
    return db.session.get(Attempt, paper_id)


def logged(paper_id, reason="marked"):
    """How many times the audit log says that this was done to the paper."""
    return db.session.scalar(sa.select(sa.func.count(MarkChange.id)).filter_by(attempt_id=paper_id, reason=reason))
