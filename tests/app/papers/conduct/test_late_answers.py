"""Answers that reach the server after the end."""

import time

import pytest

from app.base.db import db
from app.papers.facts import answers
from app.papers.facts.timing import to_stamp
from app.papers.marks import audit
from tests.support.markup import Page
from tests.support.papers import make_assignment, paper_of, save, solved, start


@pytest.fixture
def hall(group, client_for, clock):
    """Three students whose time has just run out, each with right answers that have not been sent."""
    exam = make_assignment(group, minutes=30)
    seats = [(client_for(student), paper_of(exam, student)) for student in group.students]
    for client, paper in seats:
        start(client, paper)
        save(client, paper, {"1.q": "1 W/m2"})
    clock.advance(minutes=30, seconds=20)
    return exam, seats


def accepting_forms(teacher_client, exam, **query):
    """The one for everyone, and then each student's."""
    page = Page(teacher_client.get(f"/assignments/{exam.id}/late", query_string=query).text)
    forms = [{control["name"]: control.get("value") for control in form.controls} for form in page.forms]
    return [form for form in forms if "answers" in form]


def accept(teacher_client, exam, button=0, **query):
    teacher_client.post(f"/assignments/{exam.id}/late", data=accepting_forms(teacher_client, exam, **query)[button])


def scores(seats):
    db.session.expire_all()
    return [paper.score for _, paper in seats]


def test_late_answers_are_kept_apart_until_the_teacher_accepts_them(hall, teacher, teacher_client, run_jobs):
    exam, seats = hall
    for client, paper in seats[:2]:
        for _ in range(2):
            response = save(client, paper, solved(paper), stamp=to_stamp(paper.ends_at))
            assert (response.status_code, response.json["kept"]) == (409, True)
    assert "came after the end: 2" in teacher_client.get(f"/assignments/{exam.id}/results").text
    assert "are not counted" in teacher_client.get(f"/papers/{seats[0][1].id}").text
    assert "are not counted" not in teacher_client.get(f"/papers/{seats[2][1].id}").text
    assert "0% → 100%" in teacher_client.get(f"/assignments/{exam.id}/late").text
    assert scores(seats) == [0, 0, 0]
    accept(teacher_client, exam, button=2)
    run_jobs()
    assert scores(seats) == [0, 1, 0]
    accept(teacher_client, exam)
    run_jobs()
    assert scores(seats) == [1, 1, 0]
    assert (audit.changes()[0].reason, audit.changes()[0].author) == ("late_answers", teacher.name)
    assert "No late answers" in teacher_client.get(f"/assignments/{exam.id}/late").text


def test_the_cut_off_is_two_minutes_unless_the_teacher_says_otherwise(hall, teacher_client, clock, run_jobs):
    exam, [(client, paper), *_] = hall
    clock.advance(minutes=3)
    save(client, paper, solved(paper))
    page = teacher_client.get(f"/assignments/{exam.id}/late").text
    assert "Left out as too late: 6" in page and 'name="answers"' not in page
    accept(teacher_client, exam, minutes=4)
    run_jobs()
    assert paper.score == 1


def test_answers_that_came_after_any_key_was_shown_are_left_out(hall, teacher_client, clock, run_jobs):
    exam, seats = hall
    (early, early_paper), (reader, read_paper), (tardy, tardy_paper) = seats
    save(early, early_paper, solved(early_paper))
    clock.advance(seconds=5)
    assert "Worked solution" in reader.get(f"/work/{read_paper.id}").text
    clock.advance(seconds=5)
    save(reader, read_paper, solved(read_paper))
    save(tardy, tardy_paper, solved(tardy_paper))
    assert teacher_client.get(f"/assignments/{exam.id}/late").text.count("a key had been shown") == 2
    teacher_client.post(f"/assignments/{exam.id}/late", data={"minutes": 60, "answers": " ".join(map(str, range(99)))})
    run_jobs()
    assert scores(seats) == [1, 0, 0]
    assert "could copy them in" in teacher_client.get(f"/papers/{read_paper.id}").text


def test_an_answer_that_came_after_the_preview_is_not_accepted_unseen(hall, teacher_client, run_jobs):
    exam, seats = hall
    save(*seats[0], solved(seats[0][1]))
    [form, _] = accepting_forms(teacher_client, exam)
    save(*seats[1], solved(seats[1][1]))
    teacher_client.post(f"/assignments/{exam.id}/late", data=form)
    run_jobs()
    assert scores(seats) == [1, 0, 0]


@pytest.mark.parametrize("was_marked_meanwhile", [False, True])
def test_an_answer_that_arrived_in_time_counts_however_long_it_queued(
    hall, teacher_client, run_jobs, was_marked_meanwhile
):
    exam, [(client, paper), *_] = hall
    if was_marked_meanwhile:
        teacher_client.get(f"/assignments/{exam.id}/results")
    stamp = to_stamp(paper.ends_at) - 10_000
    sent = [{"field": field, "text": text, "lang": "en", "stamp": stamp} for field, text in solved(paper).items()]
    arrival = {"stepmark.arrived": time.time() - 25}
    client.post(f"/work/{paper.id}/answers", json={"answers": sent}, environ_overrides=arrival)
    run_jobs()
    teacher_client.get(f"/assignments/{exam.id}/results")
    assert paper_of(exam, paper.student).score == 1


def test_a_form_without_javascript_keeps_its_late_answers_too(hall, teacher_client):
    exam, [(client, paper), *_] = hall
    form = {"served": to_stamp(paper.ends_at), "1.q": "7 W/m2", "saved-1.q": "1 W/m2"}
    assert "kept for your teacher" in client.post(f"/work/{paper.id}", data=form, follow_redirects=True).text
    assert answers.latest(paper.id)["1.q"].text == "1 W/m2"
    assert "7 W/m2" in teacher_client.get(f"/assignments/{exam.id}/late").text
