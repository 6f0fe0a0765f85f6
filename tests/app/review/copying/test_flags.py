import pytest
from sqlalchemy import select

from app.base.db import db
from app.papers.conduct.operations import give_time
from app.papers.facts.models import Suspicion
from app.papers.marks import audit
from tests.support.factories import make_teacher
from tests.support.papers import hand_in, make_assignment, solved
from tests.support.review import papers


@pytest.fixture
def pair(group):
    copier, source, _ = papers(make_assignment(group, release="on_submit", seed="sample"))
    hand_in(copier, solved(source))
    return copier, source


def flags():
    return db.session.scalars(select(Suspicion)).all()


def test_a_copy_is_flagged_for_the_teacher_alone_and_its_credit_waits(pair, run_jobs, teacher_client, client_for):
    copier, source = pair
    unheld = copier.score
    run_jobs()
    assert [(flag.attempt_id, flag.source_id) for flag in flags()] == [(copier.id, source.id)]
    assert copier.is_provisional
    assert copier.score < unheld
    for page in (f"/papers/{copier.id}", f"/assignments/{copier.assignment_id}/review"):
        assert source.student.name in teacher_client.get(page).text
    own = client_for(copier.student).get(f"/work/{copier.id}").text
    assert source.student.name not in own
    assert "waits for the teacher" in own
    assert client_for(make_teacher()).post(f"/flags/{flags()[0].id}").status_code == 404
    teacher_client.post(f"/flags/{flags()[0].id}")
    run_jobs()
    assert (copier.score, copier.is_provisional) == (unheld, False)
    assert [line.reason for line in audit.changes()] == ["cleared", "flagged", "marked"]


def test_withheld_credit_stays_withheld(pair, run_jobs, teacher_client):
    copier, _ = pair
    run_jobs()
    held = copier.score
    teacher_client.post(f"/flags/{flags()[0].id}", data={"withhold": "1"})
    assert teacher_client.post(f"/flags/{flags()[0].id}").status_code == 400
    assert (copier.score, copier.is_provisional) == (held, False)
    assert {mark.earned for mark in copier.parts[0].marks if mark.verdict == "follow_through"} == {0}


def test_a_flag_goes_when_the_paper_is_done_again_honestly(pair, run_jobs):
    copier, _ = pair
    run_jobs()
    give_time(copier, 10)
    hand_in(copier)
    run_jobs()
    assert (flags(), copier.is_provisional, copier.score) == ([], False, 1)


def test_honest_slips_and_practice_are_not_flagged(group, run_jobs):
    paper, *_ = papers(make_assignment(group, seed="sample"))
    hand_in(paper, solved(paper, r_total=2, q=3))
    copier, source, _ = papers(make_assignment(group, "practice"))
    hand_in(copier, solved(source))
    assert run_jobs() == 1
    assert flags() == []
