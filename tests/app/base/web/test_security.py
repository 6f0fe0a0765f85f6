import re
import time

import pytest
import sqlalchemy as sa

from app.base import features
from app.base.web import rules
from app.base.web.models import set_preference
from app.base.web.security import MAX_BODY
from app.people.identity import access


def test_a_route_with_no_rule_stops_the_start(app):
    app.add_url_rule("/forgotten", "forgotten", lambda: "")
    with pytest.raises(RuntimeError, match="forgotten"):
        rules.require_rules(app)


def test_each_role_is_kept_to_its_own_pages(client, teacher_client, student_client):
    assert client.get("/groups").location == "/sign-in/teacher?next=/groups"
    assert client.get("/groups", headers={"Accept": "application/json"}).status_code == 401
    assert student_client.get("/groups").status_code == 403
    assert teacher_client.get("/admin/teachers").status_code == 403
    assert teacher_client.get(f"/groups/{10**30}").status_code == 404


def test_a_change_needs_the_token_which_never_expires(teacher_client, teacher, monkeypatch):
    teacher_client.sends_csrf = False
    token = re.search(r'name="csrf_token" value="(.+?)"', teacher_client.get("/account").text)[1]
    refused = teacher_client.post("/account", data={"name": "Changed"})
    assert (refused.status_code, teacher.name != "Changed") == (400, True)
    assert "out of date" in refused.text

    now = time.time()
    monkeypatch.setattr("itsdangerous.timed.TimestampSigner.get_timestamp", lambda _: int(now) + 12 * 3600)
    teacher_client.post("/account", data={"name": "Changed", "csrf_token": token})
    assert teacher.name == "Changed"


def test_a_token_that_was_found_good_serves_no_other_session(student, client_for):
    def send(client, token):
        return client.post("/work/999/reading", json={"field": "1.q", "text": "1"}, headers={"X-CSRFToken": token})

    own, other = client_for(student), client_for(student)
    own.sends_csrf = other.sends_csrf = False
    token, _ = (re.search(r'name="csrf-token" content="(.+?)"', one.get("/work").text)[1] for one in (own, other))
    tries = [(own, token), (own, token), (other, token), (own, token[:-5]), (own, "")]
    assert [send(*each).status_code for each in tries] == [404, 404, 400, 400, 400]


def test_a_cookie_that_was_found_good_still_expires(app, student_client):
    assert student_client.get("/work").status_code == 200
    app.permanent_session_lifetime = -1
    assert student_client.get("/work").location == "/sign-in?next=/work"


def test_cookies_are_secure_when_the_public_address_is_https(app):
    def flags():
        return app.test_client().get("/sign-in").headers["Set-Cookie"].split("; ")[1:]

    assert flags() == ["HttpOnly", "Path=/", "SameSite=Lax"]
    set_preference("public_url", "https://marks.test")
    assert "Secure" in flags()


def test_pages_are_never_cached_and_run_only_our_own_files(client):
    page = client.get("/sign-in")
    assert page.headers["Cache-Control"] == "no-store"
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert "unsafe" not in page.headers["Content-Security-Policy"]
    assert "max-age=31536000" in client.get(re.search(r'src="(\S+page.js)"', page.text)[1]).headers["Cache-Control"]
    assert client.get("/static/web/../views.py").status_code == 404
    assert client.get("/static/web/0/..%2Fviews.py").status_code == 404


def test_no_template_holds_what_the_policy_would_block():
    for path in (path for feature in features.FEATURES for path in features.folder(feature).rglob("*.html")):
        inline = r"""<style|\sstyle=["']|\son\w+=["']|<script(?![^>]*(src=|application/json))"""
        assert not re.search(inline, path.read_text("utf-8")), path


def test_input_past_the_limits_is_refused_in_the_users_language(teacher_client):
    russian = {"Accept-Language": "ru"}
    large = teacher_client.post("/account", data={"name": "x" * MAX_BODY}, headers=russian)
    assert (large.status_code, "не больше 2 МБ" in large.text) == (413, True)
    assert "нулевой символ" in teacher_client.post("/account", data={"name": "a\0b"}, headers=russian).text
    assert 'aria-invalid="true"' in teacher_client.post("/account", data={"name": "x" * 201}).text


@pytest.mark.parametrize(
    ("error", "status"),
    [(KeyError("inner detail"), 500), (sa.exc.OperationalError("", {}, OSError("inner detail")), 503)],
)
def test_a_fault_gets_a_plain_page_with_no_detail(app, teacher, client_for, error, status):
    def fail():
        raise error

    app.add_url_rule("/fault", "fault", access.teacher(fail))
    app.config["PROPAGATE_EXCEPTIONS"] = False
    page = client_for(teacher).get("/fault")
    assert page.status_code == status
    assert "Try again in a moment" in page.text
    assert "inner detail" not in page.text


@pytest.mark.parametrize("route", ["answers", "reading"])
def test_deeply_nested_json_is_refused_with_its_cause(student_client, route):
    response = student_client.post(f"/work/1/{route}", data="[" * 10**6, content_type="application/json")
    assert (response.status_code, response.json) == (400, {"error": "The JSON is nested too deeply."})
