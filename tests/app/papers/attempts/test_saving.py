import threading

import pytest
from sqlalchemy import func, select

from app.base.db import db
from app.papers.facts import answers
from app.papers.facts.models import Answer
from app.papers.facts.timing import to_stamp
from app.papers.marks.signals import marks_changed
from tests.support.papers import make_assignment, paper_of, save, solved, start, submit


@pytest.fixture
def paper(group, student, student_client, clock):
    paper = paper_of(make_assignment(group, minutes=30), student)
    start(student_client, paper)
    return paper


def texts(paper):
    return {field: answer.text for field, answer in answers.latest(paper.id).items()}


def test_every_version_is_logged_with_its_language_and_the_last_counts(paper, student_client):
    save(student_client, paper, {"1.q": "12"})
    assert save(student_client, paper, {"1.q": "12,5 Вт/м2"}, lang="ru").json["saves"] == 2
    log = db.session.execute(select(Answer.text, Answer.lang).order_by(Answer.id)).all()
    assert log == [("12", "en"), ("12,5 Вт/м2", "ru")]
    assert 'value="12,5 Вт/м2"' in student_client.get(f"/work/{paper.id}").text


def test_a_save_is_three_statements(paper, student_client, count_queries):
    url, answer = f"/work/{paper.id}/answers", {"field": "1.q", "text": "1", "lang": "en", "stamp": 1}
    with count_queries() as statements:
        assert student_client.post(url, json={"answers": [answer]}).status_code == 200
    assert [statement.split()[0] for statement in statements] == ["SELECT", "UPDATE", "INSERT"]


def test_an_old_queue_does_not_overwrite_a_newer_answer(paper, student_client, clock):
    typed_offline_at = to_stamp(clock.now())
    clock.advance(minutes=1)
    save(student_client, paper, {"1.q": "newer"})
    save(student_client, paper, {"1.q": "older"}, stamp=typed_offline_at)
    assert texts(paper) == {"1.q": "newer"}


def test_a_stamp_from_the_future_does_not_outrank_later_typing(paper, student_client, clock):
    save(student_client, paper, {"1.q": "fast clock"}, stamp=10**30)
    clock.advance(seconds=1)
    save(student_client, paper, {"1.q": "later"})
    assert texts(paper) == {"1.q": "later"}


def test_a_stale_form_saves_only_what_it_changed_and_says_what_lost(paper, student_client, clock):
    served = to_stamp(clock.now())
    clock.advance(minutes=1)
    save(student_client, paper, {"1.q": "newer", "1.t_surf": "also newer"})
    form = {"served": served, "saved-1.q": "", "1.q": "stale", "saved-1.t_surf": "", "1.t_surf": ""}
    form |= {"saved-1.t_mean": "", "1.t_mean": "140 K", "finish": ""}
    page = student_client.post(f"/work/{paper.id}", data=form, follow_redirects=True)
    assert texts(paper) == {"1.q": "newer", "1.t_surf": "also newer", "1.t_mean": "140 K"}
    assert "was kept instead of: stale" in page.text


def test_state_brings_a_page_up_to_date(paper, student_client):
    save(student_client, paper, {"1.q": "5"})
    assert student_client.get(f"/work/{paper.id}/state?saves=1").json["answers"] == []
    assert [a["text"] for a in student_client.get(f"/work/{paper.id}/state?saves=0").json["answers"]] == ["5"]


def test_nothing_is_saved_after_the_deadline_or_a_submit(paper, student_client, clock):
    clock.advance(minutes=30, seconds=1)
    assert save(student_client, paper, {"1.q": "in flight"}).status_code == 200
    clock.advance(seconds=5)
    assert save(student_client, paper, {"1.q": "late"}).status_code == 409
    assert student_client.get(f"/work/{paper.id}/state").status_code == 409
    assert texts(paper) == {"1.q": "in flight"}


def test_only_the_owner_reaches_a_paper(paper, group, client_for):
    other = client_for(group.students[1])
    assert save(other, paper, {"1.q": "1"}).status_code == 404
    assert other.post(f"/work/{paper.id}/reading", json={"field": "1.q", "text": "1"}).status_code == 404
    assert {other.get(f"/work/{paper.id}{page}").status_code for page in ("", "/state", "/hand-in")} == {404}
    assert submit(other, paper).status_code == 404
    assert not texts(paper)


def test_odd_input_is_refused_or_made_storable(paper, student_client):
    url = f"/work/{paper.id}/answers"
    for body in ([], {"answers": []}, {"answers": [{"field": "1.q", "text": 5, "lang": "en", "stamp": 1}]}):
        assert student_client.post(url, json=body).status_code == 400
    assert save(student_client, paper, {"1.q": "9" * 20_001}).status_code == 400
    assert save(student_client, paper, {"7.nothing": "1", "1.q": "a\0\ud800"}).json["refused"] == ["7.nothing"]
    assert texts(paper) == {"1.q": "a\ufffd\ufffd"}


def test_the_reading_warns_of_a_missing_unit(paper, student_client):
    def read(text):
        return student_client.post(f"/work/{paper.id}/reading", json={"field": "1.t_surf", "text": text}).json

    assert read("45 °C") == {"read_as": "45 °C", "warning": None}
    assert "unit" in read("45")["warning"]


def test_saves_racing_two_submits_are_marked_or_refused(app, paper, student, client_for):
    """Whatever was acknowledged is in the marks, and the paper is marked once."""
    typed, accepted, markings = solved(paper), set(), []
    barrier = threading.Barrier(len(typed) + 2)
    handle = type("Paper", (), {"id": paper.id})

    def race(client, field):
        barrier.wait()
        if field is None:
            submit(client, handle)
        elif save(client, handle, {field: typed[field]}).status_code == 200:
            accepted.add(field)

    threads = [threading.Thread(target=race, args=(client_for(student), field)) for field in (*typed, None, None)]
    with marks_changed.connected_to(lambda attempt, **_: markings.append(attempt.id)):
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
    marked = paper_of(paper.assignment, student)
    assert markings == [paper.id]
    assert {f"1.{mark.step}" for mark in marked.parts[0].marks if mark.typed} == accepted
    assert db.session.scalar(select(func.count(Answer.id))) == len(accepted)


def save_and_read(client, paper_id, typed):
    sent = [{"field": field, "text": text, "lang": "ru", "stamp": 1, "read": True} for field, text in typed.items()]
    return client.post(f"/work/{paper_id}/answers", json={"answers": sent})


def test_a_save_tells_how_it_was_read_for_one_more_statement(paper, student_client, count_queries):
    student_client.set_cookie("lang", "ru")
    asked = student_client.post(f"/work/{paper.id}/reading", json={"field": "1.q", "text": "1,5 кВт/м2"}).json
    paper_id, typed = paper.id, {"1.q": "1,5 кВт/м2", "1.t_surf": " ", "9.none": "1"}
    with count_queries() as statements:
        reply = save_and_read(student_client, paper_id, typed).json
    assert "1,5" in asked["read_as"]
    assert (reply["readings"], reply["refused"], len(statements)) == ({"1.q": asked}, ["9.none"], 4)


def test_a_fault_in_reading_does_not_fail_the_save(paper, student_client, monkeypatch):
    monkeypatch.setattr("app.papers.attempts.readings.read", None)
    assert save_and_read(student_client, paper.id, {"1.q": "12"}).json["readings"] == {}
    assert texts(paper) == {"1.q": "12"}
