from datetime import timedelta

import pytest

from app.base.db import db
from app.papers.attempts import operations
from app.papers.facts.models import Attempt
from app.papers.marks import owed, tasks
from app.papers.marks.tasks import mark_ended_papers
from tests.support.hall import fresh, logged
from tests.support.papers import make_assignment, paper_of, save, solved, start


@pytest.fixture
def sit(group, client_for, clock):
    """Three students with right answers."""

    def seats(**rules):
        exam = make_assignment(group, minutes=30, **rules)
        seated = [(client_for(student), paper_of(exam, student)) for student in group.students]
        for client, paper in seated:
            start(client, paper)
            save(client, paper, solved(paper))
        return seated

    return seats


@pytest.fixture
def handed_in(sit):
    papers = [fresh(paper.id) for _, paper in sit(release="manual")]
    for paper in papers:
        operations.submit(paper)
    db.session.commit()
    return [paper.id for paper in papers]


@pytest.mark.parametrize("time_runs_out", [False, True])
def test_a_paper_whose_marks_are_hidden_ends_at_once_and_the_worker_marks_it(sit, clock, time_runs_out):
    seats = sit(release="manual")
    clock.advance(minutes=31 if time_runs_out else 0)
    for client, paper in seats:
        assert time_runs_out or client.post(f"/work/{paper.id}/hand-in").status_code == 302
        assert "handed in" in client.get(f"/work/{paper.id}").text
        assert fresh(paper.id).submitted_at
    assert [fresh(paper.id).score for _, paper in seats] == [None] * 3
    mark_ended_papers()
    assert [(fresh(paper.id).score, logged(paper.id)) for _, paper in seats] == [(1, 1)] * 3


def test_a_student_who_may_see_the_mark_gets_it_with_no_worker(sit):
    for client, paper in sit(release="on_submit"):
        client.post(f"/work/{paper.id}/hand-in")
        assert "100%" in client.get(f"/work/{paper.id}").text
        assert fresh(paper.id).score == 1


@pytest.mark.parametrize("patience", [1, 1000])
def test_the_worker_stands_back_until_a_rush_ends_or_a_paper_has_waited_too_long(
    handed_in, clock, monkeypatch, patience
):
    monkeypatch.setattr(tasks, "RUSH_PAPERS", 3)
    monkeypatch.setattr(tasks, "RUSH", timedelta(minutes=5))
    monkeypatch.setattr(tasks, "LONGEST_WAIT", timedelta(minutes=patience))
    mark_ended_papers()
    assert [fresh(paper).score for paper in handed_in] == [None] * 3
    clock.advance(minutes=2 if patience == 1 else 6)
    mark_ended_papers()
    assert [fresh(paper).score for paper in handed_in] == [1] * 3


def test_workers_take_different_papers_and_those_of_a_dead_one_come_back(handed_in, clock, monkeypatch):
    monkeypatch.setattr(owed, "BATCH", 2)
    assert [owed.take_batch() for _ in range(3)] == [handed_in[:2], handed_in[2:], []]
    owed.mark_once(handed_in[0])
    clock.advance(seconds=31)
    assert owed.take_batch() == handed_in[1:]


def test_a_page_does_not_wait_for_papers_that_a_worker_has_taken(handed_in):
    owed.take_batch()
    owed.catch_up(Attempt.id == handed_in[0])
    assert fresh(handed_in[0]).score == 1


def test_a_worker_that_is_marking_stands_back_when_a_rush_begins(handed_in, monkeypatch):
    monkeypatch.setattr(owed, "BATCH", 1)
    monkeypatch.setattr(tasks, "is_rush", iter([False, True]).__next__)
    mark_ended_papers()
    assert [fresh(paper).score for paper in handed_in] == [1, None, None]
