import pytest

from app.base.db import db
from app.base.jobs.running import run_periodic
from app.people.identity.codes import access_code
from app.people.identity.models import EndedSession
from tests.support.papers import make_assignment, paper_of, save, start


def copy_of(client):
    cookie = client.get_cookie(client.application.config["SESSION_COOKIE_NAME"])
    (copy := client.application.test_client()).set_cookie(cookie.key, cookie.value)
    return copy


def is_signed_in(client):
    return client.get("/").location != "/sign-in"


def sign_in(client, student, **query):
    return client.post("/sign-in", data={"code": access_code(student)}, query_string=query, follow_redirects=True)


@pytest.mark.parametrize("role", ["student", "teacher"])
def test_a_copied_cookie_dies_and_another_device_goes_on(request, client_for, role):
    """`client_for` makes the cookie that the first release did, so such a cookie works, and can be ended."""
    person = request.getfixturevalue(role)
    here, elsewhere = client_for(person), client_for(person)
    copy = copy_of(here)
    assert is_signed_in(copy)
    here.post("/sign-out")
    assert [is_signed_in(client) for client in (here, copy, elsewhere)] == [False, False, True]


def test_a_copy_saves_nothing_even_when_its_owner_is_back(group, student, client):
    sign_in(client, student)
    start(client, paper := paper_of(make_assignment(group), student))
    copy = copy_of(client)
    client.post("/sign-out")
    sign_in(client, student)
    assert [save(each, paper, {"1.q": "5"}).status_code for each in (copy, client)] == [401, 200]


def test_the_next_sign_in_ends_a_session_that_was_left_open(group, student_client):
    copy = copy_of(student_client)
    sign_in(student_client, group.students[1])
    assert (is_signed_in(copy), is_signed_in(student_client)) == (False, True)


def test_a_dead_cookie_can_sign_in_afresh(student, student_client):
    copy = copy_of(student_client)
    student_client.post("/sign-out")
    assert sign_in(copy, student).request.path == "/work"


def test_signing_out_twice_is_no_error(student_client):
    form, student_client.sends_csrf = {"csrf_token": student_client._csrf_token()}, False
    assert [student_client.post("/sign-out", data=form).location for _ in range(2)] == ["/sign-in"] * 2


def test_an_ended_session_is_kept_until_its_cookie_has_expired(student_client, clock):
    student_client.post("/sign-out")
    for left in (1, 0):
        clock.advance(days=32)
        run_periodic()
        assert db.session.query(EndedSession).count() == left


def test_signing_in_leads_on_only_to_ones_own_page(app, group, student):
    paper = f"/work/{paper_of(make_assignment(group), student).id}"
    for who, wanted, reached in ((0, paper, paper), (1, paper, "/work"), (1, f"/groups/{group.id}", "/work")):
        page = sign_in(client := app.test_client(), group.students[who], next=wanted)
        assert (page.status_code, page.request.path) == (200, reached)
        assert client.get("/work/999").status_code == 404
