"""What responses, cookies, the database and a backup's tables give away."""

import zipfile

from werkzeug.http import parse_cookie

from app.base.db import db
from app.base.web.links import CHOSEN_ADDRESS
from app.base.web.models import set_preference
from app.papers.attempts.rooms import room_password
from app.people.identity.codes import access_code
from app.running.backups.saving import back_up
from tests.support.factories import PASSWORD
from tests.support.markup import Page
from tests.support.showcase import Rows


def test_every_response_has_a_strict_policy_and_safe_cookies(tour):
    set_preference(CHOSEN_ADDRESS, "https://marks.invalid")
    tour.rows, cookies = Rows(), set()
    for visit, response in tour.responses():
        policy = dict(rule.split(" ", 1) for rule in response.headers["Content-Security-Policy"].split("; "))
        assert {source for rule in policy.values() for source in rule.split()} <= {"'none'", "'self'", "data:"}
        assert (policy["default-src"], policy["script-src"], policy["base-uri"]) == ("'none'", "'self'", "'none'")
        assert response.headers["X-Content-Type-Options"] == "nosniff"
        assert "no-store" in response.headers["Cache-Control"] or visit.url.startswith("/static/"), visit
        if policy.get("frame-ancestors") != "'none'":
            assert visit.endpoint.startswith("lti_") and "/sign-out" not in response.text, visit
        for cookie in response.headers.getlist("Set-Cookie") if visit.endpoint != "admin.address" else ():
            cookies |= set(parse_cookie(cookie.split(";")[0]))
            assert {"Secure", "SameSite=Lax"} <= set(cookie.split("; ")), visit
            assert "HttpOnly" in cookie or cookie.startswith(f"{tour.cookie_name}_mark="), visit
        for tag, attributes in Page(response.text).tags if response.mimetype == "text/html" else ():
            assert tag != "style" and not [a for a in attributes if a == "style" or a.startswith("on")], visit
            assert attributes.get("src", "/").startswith(("/", "data:")), visit
    assert cookies == {tour.cookie_name, f"{tour.cookie_name}_mark", "device", "lang", "rooms", "lti"}


def test_no_code_or_password_can_be_read_from_the_tables_of_a_backup(tour, settings, tmp_path):
    s, client = tour.showcase, tour.client("nobody")
    client.get("/lti/keys")
    # Near misses, and a password typed as a login, are counted and must not be kept.
    client.post("/sign-in", data={"code": access_code(s.student)[:-2] + "00"})
    client.post("/sign-in/teacher", data={"login": PASSWORD, "password": PASSWORD})
    tour.client("student").post(f"/work/{s.new_paper.id}/start", data={"password": room_password(s.unstarted)})
    back_up(settings, db.engine, path := tmp_path / "backup.zip")
    with zipfile.ZipFile(path) as archive:
        [tables] = (data for data in map(archive.read, archive.namelist()) if data.startswith(b"SQLite"))
    codes = [access_code(student)[:-2] for student in (*s.group.students, s.outsider)]
    secrets = [*codes, PASSWORD, room_password(s.unstarted), s.setup_token, settings.secret.decode(), "BEGIN PRIVATE"]
    secrets += [secret.replace("-", "").replace(" ", "") for secret in secrets]
    assert s.student.name.encode() in tables
    assert [secret for secret in secrets if secret.encode() in tables] == []


def test_a_session_ends_everywhere_with_its_code_password_or_place(tour):
    s = tour.showcase
    for role, actor, url, form in (
        ("student", "teacher", f"/students/{s.student.id}/reissue", {}),
        ("student", "teacher", f"/students/{s.student.id}/archive", {}),
        ("student", "teacher", f"/students/{s.student.id}/erase", {}),
        ("teacher", "admin", f"/admin/teachers/{s.teacher.id}/reset", {}),
        ("teacher", "admin", f"/admin/teachers/{s.teacher.id}", {"name": "А", "disabled": 1}),
        ("teacher", "admin", f"/admin/lms/identities/{s.identity.id}/remove", {}),
    ):
        browser, own = tour.client(role), [visit for visit in tour.visits if visit.roles == (role,)]
        assert not browser.get("/").location.startswith("/sign-in")
        tour.client(actor).post(url, data=form)
        for visit in own if role == "student" else own[:3]:
            assert is_signed_out(visit.send(browser)), (url, visit)
        tour.rows.restore()


def is_signed_out(response):
    return response.status_code == 401 or (response.location or "").startswith("/sign-in")
