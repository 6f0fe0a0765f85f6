import re
from datetime import timedelta

import pytest
import requests
import sqlalchemy as sa
from flask import request

from app.base.db import db
from app.base.jobs.running import run_periodic
from app.lti.messages import DEEP_LINK_CLAIM
from app.lti.models import Column
from app.papers.attempts.operations import retake
from app.papers.conduct.operations import give_time
from app.papers.marks.marking import compute_marks, store_marks
from app.papers.marks.scoring import changing_marks
from tests.support.lms import TEACHER
from tests.support.papers import hand_in, make_assignment, paper_of, save, solved, start, submit
from tests.support.review import rule


@pytest.fixture
def work(course, group, teacher_client, run_jobs):
    """An assignment whose marks the teacher has asked to send."""
    assignment = make_assignment(group, release="on_submit", minutes=30)
    teacher_client.post(f"/groups/{group.id}/lms/roster")
    teacher_client.post(f"/groups/{group.id}/lms/columns", data={"assignment_id": assignment.id})
    run_jobs()
    return assignment


@pytest.fixture
def page_url(work):
    return f"/lms/columns/{db.session.scalars(sa.select(Column.id)).one()}"


@pytest.fixture
def catch_up(run_jobs):
    def run(may_fail=False):
        run_periodic()
        run_jobs(may_fail)

    return run


def override(paper, credit):
    with changing_marks(paper, "override"):
        for mark in paper.parts[0].marks:
            rule(mark, credit)
    db.session.commit()


def test_the_round_trip_from_a_deep_link_to_a_mark(lms, course, app, student, teacher_client, catch_up):
    work, dialog, browser = make_assignment(course.group, release="manual"), app.test_client(), app.test_client()
    choosing = lms.launch(dialog, TEACHER, choosing=True).request.path
    assert dialog.get("/groups").status_code == 302
    token = re.search(r'name="JWT" value="(.+?)"', dialog.post(choosing, data={"assignment_id": work.id}).text)[1]
    assert dialog.get(choosing).status_code == 400
    requests.post(f"{lms.url}/return", {"JWT": token}, timeout=10).raise_for_status()
    (link,) = lms.links
    assert (link["title"], link["lineItem"]["scoreMaximum"]) == ("Sample work", work.points)

    paper = paper_of(work, student)
    assert lms.launch(browser, lms.members[0], link=link).request.path == f"/work/{paper.id}"
    start(browser, paper)
    save(browser, paper, solved(paper))
    submit(browser, paper)
    catch_up()
    assert paper_of(work, student).score == 1
    assert lms.scores == []
    assert "Awaits release: 1" in teacher_client.get(f"/groups/{course.group_id}/lms").text

    teacher_client.post(f"/assignments/{work.id}/release")
    catch_up()
    catch_up()
    (score,) = lms.scores
    assert (score["userId"], score["scoreGiven"], score["gradingProgress"]) == ("s0", work.points, "FullyGraded")
    assert len(lms.columns) == 1
    assert "In the LMS: 1" in teacher_client.get(f"/groups/{course.group_id}/lms").text


def test_a_deep_link_carries_the_lmss_data_back(lms, course, client):
    work = make_assignment(course.group)
    settings = {"accept_types": ["ltiResourceLink"], "accept_presentation_document_targets": ["window"], "data": "д\0"}
    claims = {DEEP_LINK_CLAIM: settings | {"deep_link_return_url": f"{lms.url}/return"}}
    claims["https://purl.imsglobal.org/spec/lti/claim/message_type"] = "LtiDeepLinkingRequest"
    page = client.post(lms.launch(client, TEACHER, claims=claims).request.path, data={"assignment_id": work.id})
    answer = lms.configuration.tool_validate_and_decode(re.search(r'name="JWT" value="(.+?)"', page.text)[1])
    assert answer["https://purl.imsglobal.org/spec/lti-dl/claim/data"] == "д\0"
    claims[DEEP_LINK_CLAIM]["deep_link_return_url"] = "javascript:alert(1)"
    assert "no address to return to" in lms.launch(client, TEACHER, claims=claims).text


def test_marks_follow_a_regrade_an_override_and_a_reopening(lms, work, student, run_jobs):
    paper = hand_in(paper_of(work, student), {})
    run_jobs()
    assert lms.marks() == {"s0": 0}
    override(paper, 0.5)
    run_jobs()
    assert lms.marks() == {"s0": 0.5}
    paper.parts[0].entry.dropped = True
    store_marks(paper, compute_marks(paper), "regrade")
    run_jobs()
    assert lms.marks() == {"s0": 1}
    give_time(paper, 10)
    run_jobs()
    assert lms.marks() == {}


def test_marks_follow_the_attempt_that_counts(lms, work, student, catch_up):
    retake(hand_in(paper_of(work, student)))
    hand_in(paper_of(work, student), {})
    catch_up()
    assert lms.marks() == {"s0": 0}
    work.counting = "best"
    catch_up()
    assert lms.marks() == {"s0": 1}


def test_marks_wait_for_the_close(lms, work, student, clock, catch_up):
    work.release, work.closes_at = "after_close", clock.now() + timedelta(hours=1)
    hand_in(paper_of(work, student))
    catch_up()
    assert lms.scores == []
    clock.advance(hours=2)
    catch_up()
    assert lms.marks() == {"s0": 1}


def test_hiding_results_takes_back_even_a_mark_whose_reply_was_lost(lms, work, student, clock, run_jobs, catch_up):
    def lose(response):
        response.status_code = 504 if request.path.endswith("scores") else response.status_code
        return response

    work.release = "manual"
    catch_up()
    work.released_at, lms.afterwards = clock.now(), lose
    hand_in(paper_of(work, student))
    run_jobs(may_fail=True)
    assert lms.marks() == {"s0": 1}
    work.released_at, lms.afterwards = None, lambda response: response
    catch_up()
    assert lms.marks() == {}


def test_an_outage_is_shown_and_retried_with_the_newest_mark(lms, work, page_url, teacher_client, clock, run_jobs):
    lms.interfere = lambda: ("", 503)
    paper = hand_in(paper_of(work, work.group.students[0]))
    run_jobs(may_fail=True)
    override(paper, 0.25)
    run_jobs(may_fail=True)
    shown = teacher_client.get(page_url).text
    assert all(words in shown for words in ("HTTP 503", "Next try", "To be sent"))
    lms.interfere = lambda: None
    clock.advance(minutes=1)
    run_jobs()
    assert (lms.marks(), len(lms.scores)) == ({"s0": 0.25}, 1)
    assert "HTTP 503" not in teacher_client.get(page_url).text


def test_one_refused_mark_holds_back_no_other(lms, work, group, page_url, teacher_client, run_jobs):
    lms.interfere = lambda: ("", 422) if request.is_json and request.json["userId"] == "s0" else None
    for student in group.students:
        hand_in(paper_of(work, student), {})
    lms.paths.clear()
    run_jobs(may_fail=True)
    assert (lms.marks(), lms.paths.count("/token")) == ({"s1": 0, "s2": 0}, 1)
    assert "HTTP 422" in teacher_client.get(page_url).text
    lms.interfere = lambda: None
    teacher_client.post(page_url)
    run_jobs()
    assert [score["userId"] for score in lms.scores] == ["s1", "s2", "s0"]


def test_pausing_and_sending_again(lms, work, student, page_url, teacher_client, catch_up):
    teacher_client.post(page_url, data={"pause": 1})
    hand_in(paper_of(work, student))
    catch_up()
    assert lms.scores == []
    for fields in ({}, {}, {"again": 1}):
        teacher_client.post(page_url, data=fields)
        catch_up()
    assert [score["userId"] for score in lms.scores] == ["s0", "s0"]


def test_reconnecting_finds_the_column_again(lms, work, group, teacher_client, run_jobs):
    db.session.execute(sa.delete(Column))
    teacher_client.post(f"/groups/{group.id}/lms/columns", data={"assignment_id": work.id})
    run_jobs()
    assert [column["id"] for column in lms.columns] == db.session.scalars(sa.select(Column.url)).all()
