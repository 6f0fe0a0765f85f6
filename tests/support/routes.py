"""Who may use each route, stated apart from the views, with sample requests on the showcase that succeed."""

import io
from dataclasses import dataclass, field
from unittest.mock import patch
from urllib.parse import urlsplit

from flask import current_app

from app.base import clock
from app.base.db import db
from app.base.web.models import Press
from app.lti import launches
from app.papers.attempts.rooms import room_password
from app.people.accounts import invitations
from app.people.groups import destinations
from app.people.identity.codes import access_code
from app.people.rosters.reading import read_pasted
from app.printing.grid import cells_of
from app.review.gradebook.columns import columns_of
from tests.support.authoring import WALL, zipped
from tests.support.factories import PASSWORD
from tests.support.markup import Page
from tests.support.showcase import GIFT, LMS, Rows, Showcase, jpeg

# The roles that are let in. Each but "nobody" is a person of the showcase, and the first is the usual visitor.
STUDENT, GROUP = ("student",), ("student", "classmate")
STUDENTS = (*GROUP, "outsider")
TEACHER, ADMIN = ("teacher",), ("admin",)
TEACHERS = ("teacher", "colleague", "admin")
ANYONE = ("nobody", *STUDENTS, *TEACHERS)
# These draw variants for a whole group and then only redirect, so a look at pages can pass them by.
SLOW = ("sample.load", "projects.create")
UNDER_WAY = "a press that is still being carried out"
POSTS_WITH_PAGES = (
    "groups.read_list",
    "library.upload",
    "exchange.upload",
    "catalogue.trial",
    "lti_launch.choose",
    "review.override",
    "review.appeal",
)


@dataclass
class Visit:
    endpoint: str
    method: str
    roles: tuple[str, ...]
    url: str
    form: dict = field(default_factory=dict)
    json: dict | None = None
    cookies: dict = field(default_factory=dict)
    status: int | None = None

    def __str__(self):
        return f"{self.method} {self.url} ({self.endpoint})"

    def send(self, client, **options):
        """In `form`, a pair of a name and bytes is a file."""
        form = {k: (io.BytesIO(v[1]), v[0]) if isinstance(v, tuple) else v for k, v in self.form.items()}
        for name, value in self.cookies.items():
            client.set_cookie(name, value)
        body = {"json": self.json} if self.json else {"data": form}
        return client.open(self.url, method=self.method, **body, **options)

    def succeeded(self, response):
        """A form that is shown again with an error has not, unless the sample expects that `status`."""
        if self.status:
            return response.status_code == self.status
        return response.status_code < 400 and not (response.mimetype == "text/html" and "aria-invalid" in response.text)


class Visits(list):
    """`ids` fill in an address, unless a sample names another row."""

    def __init__(self, **ids):
        self.ids, self.urls = ids, current_app.url_map.bind("")

    def get(self, roles, *endpoints, **values):
        for endpoint in endpoints:
            self._add("GET", roles, endpoint, {}, **values)

    def post(self, roles, endpoint, form=None, **values):
        self._add("POST", roles, endpoint, form or {}, **values)

    def both(self, roles, endpoint, form=None, **values):
        self.get(roles, endpoint, **values)
        self.post(roles, endpoint, form, **values)

    def _add(self, method, roles, endpoint, form, json=None, cookies=None, status=None, **values):
        wanted = set.intersection(*(rule.arguments for rule in current_app.url_map.iter_rules(endpoint)))
        values = {name: self.ids[name] for name in wanted & self.ids.keys()} | values
        url = self.urls.build(endpoint, {name: getattr(v, "id", v) for name, v in values.items()}, method)
        self.append(Visit(endpoint, method, roles, url, form, json, cookies or {}, status))


def visits(s):
    v = Visits(
        assignment_id=s.marked,
        attempt_id=s.marked_paper,
        column_id=s.column,
        course_id=s.course,
        enrolment_id=s.enrolment,
        entry_id=s.entry,
        flag_id=s.flag,
        group_id=s.group,
        identity_id=s.identity,
        item_id=s.draft.items[0],
        job_id=s.job,
        mark_id=s.mark,
        member_id=s.member,
        number=1,
        photo_id=s.photo,
        piece_id=s.piece,
        platform_id=s.platform,
        printout_id=s.printout,
        project_id=s.project,
        regrade_id=s.regrade,
        student_id=s.student,
        teacher_id=s.co_teacher,
    )
    for add in (_accounts, _groups, _assignments, _papers, _review, _projects, _library, _catalogue, _lti):
        add(v, s)
    return v


def _accounts(v, s):
    new_password = {"password": "another sample phrase", "again": "another sample phrase"}
    v.get(ANYONE, "accounts.home", "web.health", "serving.readiness", "web.math_font")
    v.get(ANYONE, "web.press", fingerprint="0", status=409)
    v.get(ANYONE, "web.switch_language", lang="ru")
    v.get(ANYONE, "web.static_file", feature="web", version="0", filename="base.css")
    v.both(ANYONE, "accounts.sign_in", {"code": access_code(s.student)})
    v.both(ANYONE, "accounts.teacher_sign_in", {"login": s.teacher.login, "password": PASSWORD})
    v.post(ANYONE, "accounts.sign_out")
    # There is an administrator by now, so even the right link is dead.
    v.both(ANYONE, "accounts.set_up", {"login": "x", "name": "X"} | new_password, token=s.setup_token, status=404)
    v.both(ANYONE, "accounts.choose_password", new_password, token=invitations.password_link(s.invited).split("/")[-1])
    v.both(TEACHERS, "accounts.profile", {"name": "Пример"})
    v.both(TEACHERS, "accounts.change_password", {"current": PASSWORD} | new_password)
    v.both(ADMIN, "admin.teachers", {"login": "новый", "name": "Пример"})
    v.both(ADMIN, "admin.teacher", {"name": "Пример"}, teacher_id=s.invited)
    v.post(ADMIN, "admin.reset_password")
    v.both(ADMIN, "admin.address", {"address": "http://marks.invalid"})


def _groups(v, s):
    roster = {"entries": destinations.pack(read_pasted("Пример Новый")), "time_zone": "UTC"}
    v.get(TEACHERS, "groups.index")
    v.post(TEACHERS, "sample.load")
    v.get(TEACHERS, "health.page")
    v.post(TEACHERS, "health_trial.send")
    v.both(TEACHERS, "groups.new", {"name": "Новая", "time_zone": "UTC", "names": "Пример Новый"})
    v.both(TEACHERS, "groups.read_list", {"names": "Пример Новый"})
    v.both(TEACHER, "groups.read_list", {"file": ("пример.txt", "Пример Новый".encode())}, group_id=s.group)
    v.post(TEACHERS, "groups.save_list", roster)
    v.post(TEACHER, "groups.save_list", roster, group_id=s.group)
    v.get(TEACHER, "groups.show", "groups.students", "groups.slips", "groups.slip", "gradebook.table")
    v.both(TEACHER, "groups.settings", {"name": "Новая", "time_zone": "UTC"})
    v.post(TEACHER, "groups.add_teacher", {"teacher_id": s.colleague.id})
    v.post(TEACHER, "groups.remove_teacher")
    v.post(TEACHER, "groups.archive", {"archived": 1})
    v.post(TEACHER, "groups.erase", group_id=s.old_group)
    v.both(TEACHER, "groups.student", {"name": "Пример", "time_factor": 2})
    v.post(TEACHER, "groups.move_student", {"group_id": s.old_group.id})
    v.post(TEACHER, "groups.restore_student", student_id=s.left)
    for action in ("reissue_code", "archive_student", "erase_student"):
        v.post(TEACHER, f"groups.{action}")
    v.get(TEACHER, "gradebook.download", suffix="xlsx")
    v.get(TEACHER, "gradebook.download", suffix="csv")
    weights = {f"weight-{column.key}": 2 for column in columns_of(s.group)}
    v.both(TEACHER, "gradebook.settings", {"scale": "percent"} | weights)
    v.get(STUDENTS, "gradebook.own")


def _assignments(v, s):
    draft, percents = s.draft, ("late_penalty", "try_penalty", "follow_through", "missing_unit", "early_rounding")
    v.get(TEACHER, "conduct.of_group", "assignments.show", "assignments.content", "conduct.papers")
    v.get(TEACHER, "assignments.content", "conduct.papers", "printing.page", assignment_id=s.numbered)
    v.get(TEACHER, "conduct.preview", assignment_id=draft)
    v.get(TEACHER, "conduct.item")
    v.get(TEACHER, "conduct.item", item_id=draft.items[1])
    v.both(TEACHER, "assignments.new", {"title": "Пример", "mode": "exam"})
    v.post(TEACHER, "assignments.set_ready", {"preset": "plant-design/control-work"})
    rules = {"title": "Пример", "release": "manual", "counting": "last"} | dict.fromkeys(percents, 10)
    v.both(TEACHER, "conduct.rules", rules, assignment_id=draft)
    v.both(TEACHER, "assignments.library", {"count-0": 1}, assignment_id=draft, shelf=f"own:{s.course.id}")
    v.post(TEACHER, "assignments.change_mode", {"mode": "practice"}, assignment_id=draft)
    v.post(TEACHER, "assignments.change_item", {"points": 3})
    v.post(TEACHER, "assignments.confirm_keys", item_id=draft.items[1])
    v.post(TEACHER, "assignments.ask_steps", {"final": 1}, entry_id=draft.items[0].entries[0])
    v.post(TEACHER, "conduct.set_numbers", {f"number-{s.student.id}": 7}, assignment_id=s.numbered)
    v.post(TEACHER, "conduct.publish", assignment_id=draft)
    v.post(TEACHER, "conduct.withdraw", assignment_id=s.unstarted)
    v.post(TEACHER, "conduct.change_password", assignment_id=s.unstarted)
    v.post(TEACHER, "conduct.delete")
    v.post(TEACHER, "conduct.extend_everyone", {"minutes": 5})
    v.post(TEACHER, "conduct.extend", {"minutes": 5})
    v.post(TEACHER, "conduct.retake")
    v.get(TEACHER, "conduct.late_answers", "results.table", assignment_id=s.withheld)
    v.post(TEACHER, "conduct.accept_late", {"minutes": 2, "answers": "1"}, assignment_id=s.withheld)
    v.post(TEACHER, "conduct.cancel_retake", attempt_id=s.retake)
    v.post(TEACHER, "conduct.withdraw_extension", extension_id=s.extension)
    v.post(TEACHER, "conduct.collect", attempt_id=s.open_paper)


def _papers(v, s):
    answer, paper = {"field": "1.q", "text": "7 Вт", "lang": "ru", "stamp": 2}, s.open_paper
    v.get(STUDENTS, "attempts.home")
    for each in (s.new_paper, paper, s.withheld_paper, s.marked_paper, s.practised, s.stage_paper):
        v.get(STUDENT, "attempts.paper", attempt_id=each)
    v.get(("classmate",), "attempts.paper", attempt_id=s.sat_exam)
    v.get(("classmate",), "attempts.paper", attempt_id=s.set_aside)
    v.post(STUDENT, "attempts.start", {"password": room_password(s.unstarted)}, attempt_id=s.new_paper)
    v.post(STUDENT, "attempts.again", attempt_id=s.practised)
    v.get(STUDENT, "attempts.state", "attempts.hand_in", "attempts.own_photo", "attempts.album", attempt_id=paper)
    v.post(STUDENT, "attempts.save", json={"answers": [answer]}, attempt_id=paper)
    v.post(STUDENT, "attempts.reading", json=answer, attempt_id=paper)
    v.post(STUDENT, "attempts.send", {"1.q": "7 Вт", "saved-1.q": "", "served": 2}, attempt_id=paper)
    v.post(STUDENT, "attempts.send", {"1.q": "8 Вт", "saved-1.q": "", "served": 3, "check": 1}, attempt_id=paper)
    v.post(STUDENT, "attempts.add_photo", {"photo": ("a.jpg", jpeg())}, attempt_id=paper)
    v.post(STUDENT, "attempts.remove_photo", attempt_id=paper)
    v.post(STUDENT, "attempts.submit", attempt_id=paper)
    v.get(TEACHER, "attempts.photo", "results.paper", attempt_id=paper)
    v.get(TEACHER, "results.paper", attempt_id=s.flag.attempt)
    v.get(TEACHER, "results.paper", "results.table", "results.download", "insight.page", "live.page")
    v.get(TEACHER, "results.table", "insight.page", "live.page", assignment_id=s.homework)
    v.post(TEACHER, "results.release", assignment_id=s.withheld)
    v.both(TEACHER, "printing.page", {"document": "solutions", "lang": "ru", "student": 0})
    v.get(TEACHER, "printing.download", "printing.find", "jobs.state")
    v.post(TEACHER, "printing.delete")
    v.both(TEACHER, "printing.enter", {"blank": 1}, attempt_id=s.blank_paper)
    v.post(TEACHER, "printing.reading", {"cell": cells_of(s.marked_paper, "ru")[0].name, "text": "5"})
    v.post(TEACHER, "jobs.retry")


def _review(v, s):
    v.get(TEACHERS, "review.inbox")
    v.get(TEACHER, "review.queue", "review.log", "regrading.index", "regrading.regrade")
    v.post(TEACHER, "review.override", {"credit": 50})
    v.post(TEACHER, "review.override", {"credit": 500}, status=400)
    v.post(TEACHER, "review.reply", {"credit": 50}, mark_id=s.appealed)
    v.post(STUDENT, "review.appeal", {"text": "Пример"})
    v.post(STUDENT, "review.appeal", status=400)
    v.post(TEACHER, "copying.decide")
    v.both(TEACHER, "regrading.entry", {"cause": "tolerance", "tolerance": 5})
    v.get(TEACHER, "regrading.entry", entry_id=s.question_entry)
    v.post(TEACHER, "regrading.apply")


def _projects(v, s):
    v.post(TEACHER, "projects.create", {"group": s.group.id, "project": "food-processes/exchanger"})
    v.get(TEACHER, "projects.table")
    v.get(TEACHER, "projects.stage", number=3)
    v.both(TEACHER, "projects.dates", {"late_penalty": 10})
    v.both(TEACHER, "projects.variants", {f"number_{s.classmate.id}": 4})
    v.post(TEACHER, "projects.release")
    v.post(TEACHER, "projects.delete")
    v.get(GROUP, "projects.overview")


def _library(v, s):
    own, draft = {"shelf": f"own:{s.course.id}"}, {"revision": s.piece.revision, "do": "save"}
    course = zipped({"course.toml": 'title = "Пример"\n', "problems/wall.toml": s.piece.text})
    v.both(TEACHERS, "library.index", {"title": "Пример"})
    v.both(TEACHERS, "library.upload", {"file": ("sample.zip", course)})
    v.both(TEACHERS, "library.shipped", {"offer": "problem:plant-design/surface-temperature"}, shelf="plant-design")
    v.both(TEACHER, "library.course", {"title": "Пример"})
    v.get(TEACHER, "library.download_course", "library.download_version", "library.versions", "authoring.health")
    v.post(TEACHER, "library.archive", {"archived": 1})
    for action in ("duplicate", "remove", "restore"):
        v.post(TEACHER, f"library.{action}")
    v.both(TEACHER, "authoring.new", {"kind": "problem"})
    v.both(TEACHER, "authoring.edit", draft)
    v.get(TEACHER, "authoring.edit", piece_id=s.own_question)
    v.both(TEACHER, "authoring.file", draft | {"text": WALL})
    v.both(TEACHERS, "exchange.upload", {"file": ("пример.txt", GIFT)})
    v.post(TEACHERS, "exchange.save", {"digest": s.pending.digest})
    v.get(TEACHER, "exchange.uploaded", upload_id=s.pending)
    v.get(TEACHER, "library.uploaded", "library.progress", upload_id=s.upload)
    v.get(TEACHERS, "exchange.choose")
    v.get(TEACHER, "exchange.choose", **own)
    v.get(TEACHER, "exchange.export", topic=0, format="gift", **own)
    v.get(TEACHER, "exchange.export", topic=0, format="gift", download=1, **own)


def _catalogue(v, s):
    course = {"course_id": "plant-design"}
    problem = course | {"name": "surface-temperature"}
    v.get(TEACHERS, "catalogue.index")
    v.get(TEACHERS, "catalogue.index", q="насос")
    v.get(TEACHERS, "catalogue.course", **course)
    v.get(TEACHERS, "catalogue.questions", topic="capacity-and-scale-up", **course)
    v.get(TEACHERS, "catalogue.fresh", **problem)
    v.both(TEACHERS, "catalogue.trial", {"1.q": "5 Вт", "finish": 1}, seed=1, **problem)
    v.post(TEACHERS, "catalogue.reading", json={"field": "1.q", "text": "5 Вт"}, seed=1, **problem)
    v.post(TEACHER, "catalogue.set_ready", {"group": s.group.id, "preset": "plant-design/control-work"})


def _lti(v, s):
    platform = {"name": "Пример", "issuer": LMS, "client_id": "2", "deployment_ids": "1"}
    platform |= dict.fromkeys(("keys_url", "token_url", "login_url"), LMS)
    v.get(ADMIN, "lti_admin.index")
    v.both(ADMIN, "lti_admin.register", platform)
    v.both(ADMIN, "lti_admin.edit", platform)
    v.post(ADMIN, "lti_admin.remove")
    v.post(ADMIN, "lti_admin.unlink")
    v.get(TEACHER, "lti.of_group", "lti.column")
    v.get(TEACHER, "lti.of_group", group_id=s.old_group)
    v.post(TEACHER, "lti.link", {f"member-{s.waiting_member.id}": s.classmate.id})
    v.post(TEACHER, "lti.add_column", {"assignment_id": s.homework.id})
    v.post(TEACHER, "lti.send", {"pause": 1})
    for action in ("read_roster", "unlink", "disconnect"):
        v.post(TEACHER, f"lti.{action}")
    v.get(ANYONE, "lti_launch.keys")
    v.get(ANYONE, "lti_launch.login", iss=LMS, login_hint="t")
    v.post(ANYONE, "lti_launch.login", {"iss": LMS, "login_hint": "t", "window": "own"})
    # Whoever is signed in, these want a token that the LMS has signed. tests/app/lti brings one.
    v.both(ANYONE, "lti_launch.launch", status=400)
    v.both(ANYONE, "lti_launch.choosing", status=400)
    v.both(ANYONE, "lti_launch.choose", {"assignment_id": s.marked.id}, **_proofs(s.choosing))
    v.both(ANYONE, "lti_entry.enter", {"create": 1}, **_proofs(s.new_teacher))
    v.get(ANYONE, "lti_entry.enter", **_proofs(s.new_course))
    v.get(ANYONE, "lti_entry.enter", status=403, **_proofs(s.unlinked))


def _proofs(launch):
    cookies = {"lti": launches.proof(launch, "cookie")}
    return {"state": launch.state, "ticket": launches.proof(launch, "ticket"), "cookies": cookies}


class Tour:
    """The showcase, its sample requests, and a way back to how it was."""

    def __init__(self, app):
        self.app, self.showcase = app, Showcase()
        self.visits = visits(self.showcase)
        self.cookie_name = app.config["SESSION_COOKIE_NAME"]
        self.sessions = {
            role: app.test_client().sign_in(getattr(self.showcase, role)).get_cookie(self.cookie_name).value
            for role in ANYONE[1:]
        }
        db.session.add(Press(key=UNDER_WAY, pressed_at=clock.now(), messages=[]))
        self.rows = Rows()

    def client(self, role, lang="en"):
        """A new browser."""
        client = self.app.test_client()
        client.set_cookie("lang", lang)
        if role != "nobody":
            client.set_cookie(self.cookie_name, self.sessions[role])
        return client

    def responses(self, lang="en", wanted=lambda visit: visit.endpoint not in SLOW):
        """Each sample as its usual visitor sends it."""
        for visit in filter(wanted, self.visits):
            response = visit.send(self.client(visit.roles[0], lang))
            assert visit.succeeded(response), visit
            yield visit, response
            if visit.method == "POST":
                self.rows.restore()

    def pages(self, lang="en"):
        for visit, response in self.responses(lang, lambda v: v.method == "GET" or v.endpoint in POSTS_WITH_PAGES):
            if response.mimetype == "text/html" and not response.location:
                yield visit, response
        # These two belong to an installation with no administrator yet, and to one without the lti extra.
        first = {visit.endpoint: visit for visit in reversed(self.visits)}
        for endpoint, role, name in (
            ("accounts.set_up", "nobody", "app.people.accounts.invitations.has_admin"),
            ("lti_admin.index", "admin", "app.lti.extra.is_installed"),
        ):
            with patch(name, return_value=False):
                response = first[endpoint].send(self.client(role, lang))
            yield first[endpoint], response
        with patch("app.base.web.presses._key", return_value=UNDER_WAY):
            response = first["web.press"].send(self.client("teacher", lang))
        yield first["web.press"], response

    def controls(self):
        """Each control of each form that posts to us: (the route, the form's address, the control's attributes)."""
        urls = self.app.url_map.bind("")
        return [
            (urls.match(urlsplit(url).path, "POST")[0], url, control)
            for visit, response in self.pages()
            for form in Page(response.text).forms
            if form.method == "POST" and (url := form.action or visit.url).startswith("/")
            for control in form.controls
            if control["name"] not in ("csrf_token", "press")
        ]
