from datetime import timedelta

import pytest

from app.base.db import db
from app.papers.attempts import operations
from app.papers.marks import settling
from app.papers.marks.tasks import mark_ended_papers
from tests.support.hall import fresh, logged
from tests.support.papers import make_assignment, paper_of, save, solved, start, submit


@pytest.fixture
def sit(group, client_for, clock, monkeypatch):
    """Three students with right answers, of whom the third makes a rush."""
    monkeypatch.setattr(settling, "RUSH_PAPERS", 3)
    monkeypatch.setattr(settling, "RUSH", timedelta(minutes=5))
    monkeypatch.setattr(settling, "LULL", timedelta(minutes=5))

    def seats(**rules):
        exam = make_assignment(group, minutes=30, **rules)
        seated = [(client_for(student), paper_of(exam, student)) for student in group.students]
        for client, paper in seated:
            start(client, paper)
            save(client, paper, solved(paper))
        return seated

    return seats


@pytest.mark.parametrize("time_runs_out", [False, True])
def test_in_a_rush_a_paper_ends_at_once_and_the_worker_marks_it(sit, clock, time_runs_out):
    seats = sit(release="manual")
    clock.advance(minutes=31 if time_runs_out else 0)
    for client, paper in seats:
        assert time_runs_out or submit(client, paper).status_code == 302
        assert "handed in" in client.get(f"/work/{paper.id}").text
        assert fresh(paper.id).submitted_at
    assert [fresh(paper.id).score for _, paper in seats] == [1, 1, None]
    mark_ended_papers()
    assert [(fresh(paper.id).score, logged(paper.id)) for _, paper in seats] == [(1, 1)] * 3


def test_a_student_who_may_see_the_mark_gets_it_even_in_a_rush(sit):
    for client, paper in sit(release="on_submit"):
        submit(client, paper)
        assert "100%" in client.get(f"/work/{paper.id}").text
        assert fresh(paper.id).score == 1


def test_papers_that_come_slowly_are_marked_at_once(sit, clock):
    for client, paper in sit(release="manual"):
        clock.advance(minutes=3)
        submit(client, paper)
        assert fresh(paper.id).score == 1


@pytest.mark.parametrize("patience", [1, 1000])
def test_the_worker_stands_back_until_a_rush_ends_or_a_paper_has_waited_too_long(sit, clock, monkeypatch, patience):
    monkeypatch.setattr(settling, "LONGEST_WAIT", timedelta(minutes=patience))
    papers = [fresh(paper.id) for _, paper in sit(release="manual")]
    for paper in papers:
        operations.submit(paper)
    db.session.commit()
    mark_ended_papers()
    assert [fresh(paper.id).score for paper in papers] == [None] * 3
    clock.advance(minutes=2 if patience == 1 else 6)
    mark_ended_papers()
    assert [fresh(paper.id).score for paper in papers] == [1] * 3


def test_in_a_large_hall_even_the_first_paper_is_left_to_the_worker(sit, monkeypatch):
    monkeypatch.setattr(settling, "HALL", 3)
    client, paper = sit(release="manual")[0]
    submit(client, paper)
    assert fresh(paper.id).score is None
    mark_ended_papers()
    assert fresh(paper.id).score == 1
