"""The room password."""

import io

import pytest
from PIL import Image

from app.base.db import db
from app.base.jobs.queue import close_queue
from app.factory import create_app
from app.papers.attempts.rooms import COOKIE, GUESSES_BY_ONE_STUDENT, room_password
from app.papers.facts import answers, photos
from app.people.identity.codes import access_code
from tests.support.clients import Client
from tests.support.papers import make_assignment, paper_of, save, start, submit


@pytest.fixture
def exam(group):
    return make_assignment(group, password_serial=1, photos=True, minutes=60)


@pytest.fixture
def paper(exam, student, student_client):
    start(student_client, paper := paper_of(exam, student), password=room_password(exam))
    return paper


def send_photo(client, paper, colour="black", **form):
    Image.new("RGB", (8, 8), colour).save(picture := io.BytesIO(), "JPEG")
    client.post(f"/work/{paper.id}/photos", data={"photo": (io.BytesIO(picture.getvalue()), "a.jpg"), **form})
    return photos.of_paper(paper).photos


def test_a_browser_outside_the_room_can_neither_save_nor_have_answers_read(paper, student, student_client, client_for):
    outside, typed = client_for(student), {"field": "1.q", "text": "5 W"}
    assert save(outside, paper, {"1.q": "1"}).status_code == 409
    assert outside.post(f"/work/{paper.id}/reading", json=typed).status_code == 404
    assert not answers.latest(paper.id)
    assert save(student_client, paper, {"1.q": "2"}).status_code == 200
    assert student_client.post(f"/work/{paper.id}/reading", json=typed).status_code == 200


def test_nor_can_it_use_the_form_or_hand_in(paper, student, client_for):
    outside = client_for(student)
    page = outside.post(f"/work/{paper.id}", data={"1.q": "17 W", "saved-1.q": ""}, follow_redirects=True).text
    assert "type this again: 17 W" in page
    submit(outside, paper)
    assert paper.is_open and not answers.latest(paper.id)


def test_a_phone_gives_the_password_with_its_photo(exam, paper, student, student_client, client_for):
    phone = client_for(student)
    [first] = send_photo(student_client, paper)
    assert phone.get(f"/work/{paper.id}/photos/{first.id}").status_code == 404
    submit(student_client, paper)
    phone.post(f"/work/{paper.id}/photos/{first.id}/remove")
    assert send_photo(phone, paper, "red") == [first]
    assert 'name="password"' in phone.get(f"/work/{paper.id}").text
    assert len(send_photo(phone, paper, "red", password=room_password(exam))) == 2


def test_queued_answers_go_through_after_a_sign_out_a_classmate_and_a_new_password(
    exam, paper, group, student, student_client, teacher_client
):
    computer, classmate = student_client, group.students[1]
    computer.post("/sign-out")
    computer.post("/sign-in", data={"code": access_code(classmate)})
    assert start(computer, paper_of(exam, classmate)).status_code == 400
    assert start(computer, paper_of(exam, classmate), password=room_password(exam)).status_code == 302
    teacher_client.post(f"/assignments/{exam.id}/password")
    computer.delete_cookie(computer.application.config["SESSION_COOKIE_NAME"])
    computer.post("/sign-in", data={"code": access_code(student)})
    assert save(computer, paper, {"1.q": "3"}).status_code == 200


def test_a_pass_opens_one_paper_and_costs_a_save_no_query(
    exam, paper, group, student, student_client, client_for, count_queries
):
    other = client_for(group.students[1])
    other.set_cookie(COOKIE, student_client.get_cookie(COOKIE).value + ".пропуск")
    assert start(other, paper_of(exam, group.students[1])).status_code == 400
    start(student_client, unguarded := paper_of(make_assignment(group), student))
    counts = []
    for each in (paper, unguarded):
        db.session.refresh(each)
        with count_queries() as statements:
            assert save(student_client, each, {"1.q": "1"}).status_code == 200
        counts.append(len(statements))
    assert counts[0] == counts[1]


@pytest.mark.parametrize("way_out", ["waiting", "a new password"])
def test_guesses_on_any_node_stop_that_student_alone(
    exam, group, student, settings, client_for, teacher_client, clock, way_out
):
    paper, node = paper_of(exam, student), create_app(settings)
    node.test_client_class = Client
    browsers = [client_for(student), node.test_client().sign_in(student)]
    for guess in range(GUESSES_BY_ONE_STUDENT):
        assert "not the room password" in start(browsers[guess % 2], paper, password=guess).text
    close_queue(node)
    node.extensions["engine"].dispose()
    assert "Too many wrong tries" in start(browsers[0], paper, password=room_password(exam)).text
    classmate = group.students[1]
    assert start(client_for(classmate), paper_of(exam, classmate), password=room_password(exam)).status_code == 302
    if way_out == "waiting":
        clock.advance(minutes=11)
    else:
        teacher_client.post(f"/assignments/{exam.id}/password")
    assert start(browsers[0], paper, password=room_password(exam)).status_code == 302
