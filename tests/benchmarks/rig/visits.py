"""Requests made inside this process, with what each costs: CPU time, and the steps of SQLite's virtual machine."""

import time
from collections import defaultdict
from functools import partial

import sqlalchemy as sa

from app.base.db import db
from app.base.jobs.running import reclaim_silent, run_chore
from app.base.jobs.work import PERIODIC
from app.base.web.rules import rule_of
from app.people.identity.codes import access_code
from tests.support.clients import Client
from tests.support.papers import save, solved, start, submit


class Visits:
    """Steps do not depend on the machine's load, and a scan of a table cannot hide from them."""

    def __init__(self, app, counts_steps):
        app.test_client_class = Client
        self.app, self.costs, self._steps = app, defaultdict(list), 0
        self._meter = (lambda: self._steps) if counts_steps else time.thread_time
        if counts_steps:
            sa.event.listen(db.engine, "before_cursor_execute", self._count_steps)

    def _count_steps(self, _connection, cursor, *_):
        cursor.connection.set_progress_handler(self._step, 1)

    def _step(self):
        self._steps += 1

    def make(self, name, request):
        before = self._meter()
        response = request()
        self.costs[name].append(self._meter() - before)
        assert getattr(response, "status_code", 200) in (200, 302), (name, response)

    def as_student(self, paper, marked_paper):
        client, path, typed = self.app.test_client(), f"/work/{paper.id}", solved(paper)
        field = list(typed)[-1]
        for name, request in {
            "sign in": partial(client.post, "/sign-in", data={"code": access_code(paper.student)}),
            "my work": partial(client.get, "/work"),
            "results": partial(client.get, f"/work/{marked_paper.id}"),
            "cover": partial(client.get, path),
            "start": partial(start, client, paper),
            "paper": partial(client.get, path),
            "reading": partial(client.post, f"{path}/reading", json={"field": field, "text": typed[field]}),
            "save": partial(save, client, paper, typed),
            "state": partial(client.get, f"{path}/state"),
            "last look": partial(client.get, f"{path}/hand-in"),
            "hand in": partial(submit, client, paper),
            "handed in": partial(client.get, path),
        }.items():
            self.make(name, request)

    def as_teacher(self, marked_paper, suffix=""):
        """Every teacher's page whose address needs no more than this paper gives."""
        client = self.app.test_client().sign_in(marked_paper.assignment.group.teachers[0])
        ids = {name: getattr(marked_paper, name) for name in ("group_id", "assignment_id", "student_id")}
        ids["attempt_id"] = marked_paper.id
        for rule in self.app.url_map.iter_rules():
            is_page = "GET" in rule.methods and rule_of(self.app.view_functions[rule.endpoint]) == "teacher"
            if is_page and rule.arguments <= ids.keys() and (rule.arguments or rule.rule.count("/") == 1):
                path = rule.build({name: ids[name] for name in rule.arguments})[1]
                if (rule.endpoint + suffix) in self.costs or client.get(path).status_code == 200:
                    self.make(rule.endpoint + suffix, partial(client.get, path))

    def as_worker(self):
        self.make("reclaim_silent", reclaim_silent)
        for chore in PERIODIC:
            self.make(chore.__name__, partial(run_chore, chore))
