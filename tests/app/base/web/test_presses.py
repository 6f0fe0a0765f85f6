"""Every button is safe to press twice."""

import threading
from dataclasses import replace

import pytest
from flask import flash, redirect, request
from sqlalchemy import func, select

from app.base.db import db
from app.base.jobs.running import run_periodic
from app.base.web import presses
from app.base.web.models import Press
from app.people.identity import access
from tests.support.markup import Page
from tests.support.papers import make_assignment, paper_of, save, start
from tests.support.routes import STUDENTS, TEACHERS, Tour

PRESS = {"press": "first"}


@pytest.fixture
def tour(app):
    return Tour(app)


@pytest.fixture
def button(app):
    """A teacher's button that counts its presses, can be held in mid-press, and fails as its form says."""

    def press():
        press.count += 1
        press.began.set()
        press.may_end.wait(60)
        if request.form.get("fail") == "fault":
            raise ZeroDivisionError
        if request.form.get("fail") == "form":
            return "Mend the form."
        flash(f"Press {press.count} done", "error" if request.form.get("fail") else "message")
        return redirect("/account")

    press.count, press.began, press.may_end = 0, threading.Event(), threading.Event()
    press.may_end.set()
    app.config["PROPAGATE_EXCEPTIONS"] = False
    app.add_url_rule("/button", "button", access.teacher(press), methods=["POST"])
    return press


def twin_of(client):
    """The same browser, as it is before the first answer arrives."""
    cookie = client.get_cookie(client.application.config["SESSION_COOKIE_NAME"])
    (twin := client.application.test_client()).set_cookie(cookie.key, cookie.value)
    return twin


def messages(client):
    with client.session_transaction() as stored:
        return [tuple(message) for message in stored.get("_flashes", [])]


def test_a_second_press_of_any_button_changes_nothing_and_lands_where_the_first_did(tour):
    faults = []
    for visit in tour.visits:
        if visit.method != "POST" or visit.json:
            continue
        role = "teacher" if visit.endpoint.startswith("lti_entry") else visit.roles[0]
        if role not in (*STUDENTS, *TEACHERS):
            continue
        visit = replace(visit, form=visit.form | (PRESS if role in TEACHERS else {}))
        one, other = tour.client(role), tour.client(role)
        first, rows = visit.send(one), tour.rows.changed()
        second = visit.send(other)
        changed = {name for name, now in tour.rows.changed().items() if now != rows.get(name)}
        if visit.endpoint == "accounts.change_password":  # The first press has ended the twin's session.
            assert not changed
        elif changed or (first.status_code, first.location) != (second.status_code, second.location):
            faults.append(f"{visit}: {first.status} {first.location}, then {second.status}, changing {changed}")
        elif role in TEACHERS and messages(one) != messages(other):
            faults.append(f"{visit} loses its message")
        tour.rows.restore()
    assert not faults, "\n".join(faults)


def test_each_of_a_teachers_forms_has_a_token_that_no_other_page_has(tour):
    seen = set()
    for visit, response in tour.pages():
        forms = [form for form in Page(response.text).forms if form.method == "POST"]
        tokens = [next((c["value"] for c in form.controls if c["name"] == "press"), None) for form in forms]
        if visit.roles[0] in TEACHERS and "Sign out" in response.text:
            assert all(tokens), visit
            assert seen.isdisjoint(tokens), visit
            seen.update(tokens)


def test_another_token_other_content_or_no_token_is_another_press(button, teacher_client):
    for form in (PRESS, PRESS, {"press": "second"}, PRESS | {"minutes": 5}, {}, {}):
        teacher_client.post("/button", data=form)
    assert button.count == 5
    assert len(messages(teacher_client)) == 5


@pytest.mark.parametrize("failure", ["fault", "form", "message"])
def test_a_failed_press_can_be_repeated(button, teacher_client, failure):
    for _ in range(2):
        teacher_client.post("/button", data=PRESS | {"fail": failure})
    assert button.count == 2


@pytest.mark.parametrize(("form", "words"), [({}, "Press 1 done"), ({"fail": "fault"}, "did not go through")])
def test_a_press_waits_for_its_twin_without_holding_a_thread(button, teacher_client, monkeypatch, form, words):
    monkeypatch.setattr(presses, "PATIENCE_SECONDS", 0.1)
    twin = twin_of(teacher_client)
    button.may_end.clear()
    first = threading.Thread(target=teacher_client.post, args=["/button"], kwargs={"data": PRESS | form})
    first.start()
    button.began.wait(60)
    waiting = twin.post("/button", data=PRESS | form, follow_redirects=True)
    button.may_end.set()
    first.join()
    assert "Refresh" in waiting.headers
    assert words in twin.get(waiting.request.path, follow_redirects=True).text
    assert button.count == 1


def test_old_presses_are_forgotten(button, teacher_client, clock):
    teacher_client.post("/button", data=PRESS)
    for minutes, left in ((50, 1), (20, 0)):
        clock.advance(minutes=minutes)
        run_periodic()
        assert db.session.scalar(select(func.count()).select_from(Press)) == left


def test_a_save_asks_for_the_student_claims_the_paper_and_logs(group, student, student_client, count_queries):
    start(student_client, paper := paper_of(make_assignment(group), student))
    db.session.refresh(paper)
    with count_queries() as statements:
        assert save(student_client, paper, {"1.q": "5"}).status_code == 200
    assert len(statements) <= 3
