"""What a launch must prove."""

import time

import jwt
import pytest
import sqlalchemy as sa

from app.base.db import db
from app.base.jobs.running import run_periodic
from app.factory import create_app
from app.lti.messages import CLAIM
from app.lti.models import Launch
from app.lti.protocol import connection
from tests.support.lms import TEACHER, from_outside, key_pair

pytestmark = pytest.mark.usefixtures("course")


def send(client, form):
    return from_outside(client, "/lti/launch", form, follow_redirects=True)


def assert_refused(client, response, cause):
    assert response.status_code == 400
    assert cause in response.text
    assert client.get("/groups").status_code == 302


def test_a_replay_is_refused_before_and_after_entering(lms, app, client):
    form = lms.answer(client, TEACHER)
    entry = from_outside(client, "/lti/launch", form).location
    assert_refused(client, send(client, form), "has been used")
    assert client.get(entry, follow_redirects=True).request.path.startswith("/groups/")
    client.post("/sign-out")
    assert_refused(client, send(client, form), "has been used")
    assert_refused(client, client.get(entry), "has been used")
    assert_refused(client, send(client, form | {"state": lms.answer(client, TEACHER)["state"]}), "another login")


def test_two_copies_that_arrive_together_let_one_in(lms, app, client):
    form, second = lms.answer(client, TEACHER), []

    def overtake():  # The first copy has passed the early check, and waits for the keys.
        lms.interfere = lambda: None
        with app.app_context():
            second.append(from_outside(app.test_client(), "/lti/launch", form).status_code)

    lms.interfere = overtake
    assert_refused(client, send(client, form), "has been used")
    assert second == [303]


def test_any_node_takes_the_answer(lms, client, settings):
    form, other = lms.answer(client, TEACHER), create_app(settings)
    entry = other.test_client().post("/lti/launch", data=form).location
    other.extensions["engine"].dispose()
    assert client.get(entry, follow_redirects=True).request.path.startswith("/groups/")


def test_an_expired_token_or_login_is_refused(lms, client, clock):
    assert_refused(client, lms.launch(client, TEACHER, lifetime=-5), "has expired")
    form = lms.answer(client, TEACHER)
    clock.advance(minutes=11)
    assert_refused(client, send(client, form), "too old")
    run_periodic()
    assert db.session.scalars(sa.select(Launch)).all() == []


def test_a_wrong_signature_is_refused_and_spends_nothing(lms, client):
    form = lms.answer(client, TEACHER)
    claims = jwt.decode(form["id_token"], options={"verify_signature": False})
    header = {"kid": jwt.get_unverified_header(form["id_token"])["kid"]}
    for key, algorithm in ((key_pair("other")[0], "RS256"), (None, "none"), ("k" * 32, "HS256")):
        forged = jwt.encode(claims, key, algorithm, header)
        assert_refused(client, send(client, form | {"id_token": forged}), "signature")
    for garbage in ("a.b.c", "W10.W10.", "token"):
        assert_refused(client, send(client, form | {"id_token": garbage}), "not a valid")
    assert send(client, form).status_code == 200


def test_unfitting_claims_are_refused(lms, client):
    for claims, cause in (
        ({"aud": "another-tool"}, "another tool"),
        ({"aud": ["sample-client", "another-tool"], "azp": "another-tool"}, "another tool"),
        ({"iss": "another-lms"}, "another LMS"),
        ({CLAIM + "deployment_id": "<b>7"}, "&lt;b&gt;7"),
        ({CLAIM + "version": "1.1"}, "not a valid"),
        ({CLAIM + "context": None}, "inside a course"),
        ({"sub": "t1\0"}, "unusable id"),
        ({CLAIM + "roles": ["http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"]}, "neither"),
    ):
        assert_refused(client, lms.launch(client, TEACHER, claims=claims), cause)
    assert lms.launch(client, TEACHER, claims={"aud": ["sample-client"]}).status_code == 200


def test_entering_takes_the_browser_that_began_and_the_one_that_answered(lms, app, client):
    form, other = lms.answer(client, TEACHER), app.test_client()
    assert_refused(other, send(other, form), "did not begin")
    assert_refused(client, client.get(f"/lti/enter/{form['state']}/{'0' * 32}"), "has been used")


def test_keys_are_fetched_once_until_the_lms_changes_them(lms, client):
    assert [lms.launch(client, TEACHER).status_code for _ in range(2)] == [200, 200]
    assert lms.paths.count("/keys") == 1
    lms.use_key("other")
    assert lms.launch(client, TEACHER).status_code == 200


def test_a_silent_lms_times_out(lms, client, monkeypatch):
    form = lms.answer(client, TEACHER)
    monkeypatch.setattr(connection, "READ_SECONDS", 0.05)
    lms.interfere = lambda: time.sleep(0.3)
    assert_refused(client, send(client, form), "not answering")


def test_stray_requests_are_explained_and_touch_no_session(lms, client):
    for response, cause in (
        (client.get("/lti/launch"), "LTI 1.3 launches only"),
        (client.get("/lti/login?iss=unknown&login_hint=1"), "not registered"),
        (send(client, {"error": "login_required"}), "login_required"),
        (client.get("/lti/launch", headers={"Accept-Language": "ru"}), "только запросы LTI 1.3"),
    ):
        assert_refused(client, response, cause)
        assert "Set-Cookie" not in response.headers
