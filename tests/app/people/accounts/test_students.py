import logging
from dataclasses import replace

import pytest

from app.base.db import db
from app.people.accounts.checking import GUESSES_AT_ONE_CODE, WRONG_CODES_FROM_ONE_ADDRESS
from app.people.groups.operations import codes_fit_secret
from app.people.identity import codes
from app.people.identity.codes import access_code


def sign_in(client, code):
    return client.post("/sign-in", data={"code": code})


def is_signed_in(client):
    return client.get("/").location != "/sign-in"


@pytest.mark.parametrize(
    "typed",
    ["AB01-CXK3-MHTE", " ab01 cxk3 mhte ", "АВО1–СХКЗ–МНТЕ", "abol-cxk3-mhte", "фи01-счл3-ьреу", "ABOICXK3MHTE"],
)
def test_a_code_is_read_as_people_type_it(typed):
    assert "AB01CXK3MHTE" in codes.readings(typed)


def test_a_code_signs_in_and_is_neither_stored_nor_logged(client, student, caplog):
    caplog.set_level(logging.DEBUG)
    code = access_code(student)
    assert sign_in(client, code.lower()).status_code == 302
    assert student.name in client.get("/", follow_redirects=True).text
    stored = str(db.session.execute(student.__table__.select()).all())
    assert code.replace("-", "") not in (stored + caplog.text).upper().replace("-", "")
    client.post("/sign-out")
    assert not is_signed_in(client)


def test_a_new_code_ends_the_old_one_and_its_sessions(client, student, student_client, teacher_client):
    old = access_code(student)
    teacher_client.post(f"/students/{student.id}/reissue")
    assert not is_signed_in(student_client)
    assert "No student has this code" in sign_in(client, old).text
    assert sign_in(client, access_code(student)).status_code == 302


def test_signing_in_again_leaves_an_open_paper_its_token(client, student):
    def token():
        with client.session_transaction() as stored:
            return stored["csrf_token"]

    sign_in(client, access_code(student))
    client.get("/sign-in")
    before = token()
    sign_in(client, access_code(student))
    assert token() == before


def test_wrong_codes_from_the_classs_address_never_stop_a_right_one(client, student):
    statuses = [sign_in(client, f"{n:04}-0000-0000").status_code for n in range(WRONG_CODES_FROM_ONE_ADDRESS + 1)]
    assert statuses[-2:] == [200, 429]
    assert sign_in(client, access_code(student)).status_code == 302


def test_guessing_the_rest_of_a_glimpsed_code_stops_for_a_while(client, group, clock):
    victim, classmate = map(access_code, group.students[:2])
    for guess in range(GUESSES_AT_ONE_CODE):
        sign_in(client, f"{victim[:4]}{guess:08}")
    assert sign_in(client, victim).status_code == 429
    assert sign_in(client, classmate).status_code == 302
    clock.advance(minutes=11)
    assert sign_in(client, victim).status_code == 302


def test_codes_depend_on_the_secret_and_a_wrong_one_is_noticed(app, settings, student):
    code = access_code(student)
    assert codes_fit_secret()
    app.config["SETTINGS"] = replace(settings, secret=b"another sample secret")
    assert access_code(student) != code
    assert not codes_fit_secret()
