import io
import json
import re
from urllib.parse import urlsplit

import pytest

from app.cli import main
from app.people.accounts.checking import GUESSES_AT_ONE_PASSWORD
from app.people.accounts.invitations import password_link, setup_link
from app.people.accounts.operations import all_teachers, find_teacher
from tests.support.factories import PASSWORD, make_group, make_teacher

NEW = {"password": "another pass phrase", "again": "another pass phrase"}


@pytest.fixture
def admin(app):
    return make_teacher(is_admin=True)


def sign_in(client, login, password=PASSWORD):
    return client.post("/sign-in/teacher", data={"login": login, "password": password}).status_code


def path_of(link):
    return urlsplit(link).path


def test_the_first_link_makes_one_administrator_who_adopts_stray_groups(app, client):
    stray, path = make_group(None), path_of(setup_link())
    assert client.get("/set-up/пример").status_code == 404
    weak = client.post(path, data={"name": "Sample", "login": "first", "password": "short", "again": "short"})
    assert "from 10 to 200" in weak.text
    assert not all_teachers()

    assert client.post(path, data={"name": "Sample", "login": " First ", **NEW}).status_code == 302
    assert client.get("/admin/teachers").status_code == 200
    assert stray.teachers == [find_teacher("first")]
    assert app.test_client().post(path, data={"name": "Late", "login": "second", **NEW}).status_code == 404
    assert setup_link() is None


def test_a_password_signs_in_whatever_the_logins_case(client, teacher):
    assert sign_in(client, teacher.login, "not the password") == sign_in(client, "nobody") == 200
    assert client.get("/groups").status_code == 302
    assert sign_in(client, teacher.login.upper()) == 302
    assert client.get("/groups").status_code == 200


def test_guessing_is_stopped_but_the_teachers_own_browser_is_not(app, teacher, clock):
    own, guesser = app.test_client(), app.test_client()
    assert {sign_in(own, teacher.login) for _ in range(GUESSES_AT_ONE_PASSWORD + 2)} == {302}
    for guess in range(GUESSES_AT_ONE_PASSWORD):
        sign_in(guesser, teacher.login, f"guess {guess}")
    assert sign_in(guesser, teacher.login) == 429
    assert sign_in(own, teacher.login) == 302
    clock.advance(minutes=11)
    assert sign_in(guesser, teacher.login) == 302


def test_an_invitation_works_once(admin, client_for, client):
    form = {"name": "Sample Colleague", "login": "colleague@example.test"}
    page = client_for(admin).post("/admin/teachers", data=form, follow_redirects=True).text
    path = re.search(r"/password/[\w.-]+", page)[0]
    assert sign_in(client, form["login"], "no password is set") == 200
    assert client.post(path, data=NEW).status_code == 302
    assert client.get("/groups").status_code == 200
    assert client.get(path).status_code == 404
    assert "is taken" in client_for(admin).post("/admin/teachers", data=form).text


def test_a_reset_ends_the_password_and_sessions_and_its_link_expires(admin, client_for, teacher, teacher_client, clock):
    client_for(admin).post(f"/admin/teachers/{teacher.id}/reset")
    assert teacher_client.get("/groups").status_code == 302
    assert sign_in(teacher_client, teacher.login) == 200
    path = path_of(password_link(teacher))
    assert teacher_client.get(path).status_code == 200
    clock.advance(days=8)
    assert teacher_client.get(path).status_code == 404


def test_changing_the_password_needs_the_old_one_and_ends_other_sessions(teacher, teacher_client, client_for):
    other_device = client_for(teacher)
    assert teacher_client.post("/account/password", data={"current": "wrong", **NEW}).status_code == 200
    teacher_client.post("/account/password", data={"current": PASSWORD, **NEW})
    assert (teacher_client.get("/groups").status_code, other_device.get("/groups").status_code) == (200, 302)
    assert sign_in(other_device, teacher.login, NEW["password"]) == 302


def test_a_teacher_can_be_disabled_but_not_the_last_administrator(admin, client_for, teacher, teacher_client):
    boss = client_for(admin)
    boss.post(f"/admin/teachers/{teacher.id}", data={"name": teacher.name, "disabled": "y"})
    assert teacher_client.get("/groups").status_code == 302
    assert sign_in(teacher_client, teacher.login) == 200
    assert "at least one administrator" in boss.post(f"/admin/teachers/{admin.id}", data={"name": admin.name}).text
    assert admin.is_admin


def test_the_administrator_sets_the_address_on_slips(admin, client_for):
    boss, group = client_for(admin), make_group(admin)
    assert "must look like" in boss.post("/admin/address", data={"address": "marks.test"}).text
    boss.post("/admin/address", data={"address": "http://Marks.test:8080/"})
    assert "<b>http://marks.test:8080</b>" in boss.get(f"/groups/{group.id}/slips").text


def test_the_command_line_adds_lists_and_resets(settings, client, monkeypatch, capsys):
    def teachers(*arguments):
        status = main(["teachers", *arguments, "--data", str(settings.data)])
        return status, capsys.readouterr().out.strip()

    monkeypatch.setenv("STEPMARK_DATABASE_URL", settings.database_url)
    monkeypatch.setattr("sys.stdin", io.StringIO(PASSWORD + "\r\n"))
    assert teachers("add", "first", "--name", "Sample", "--password-stdin") == (0, "")
    assert sign_in(client, "first") == 302
    assert json.loads(teachers("list", "--json")[1]) == {
        "login": "first",
        "name": "Sample",
        "admin": True,
        "disabled": False,
    }
    assert client.get(path_of(teachers("reset", "first")[1])).status_code == 200
    assert client.get("/groups").status_code == 302
    assert teachers("reset", "nobody")[0] == 1
