"""Short histories that once went wrong."""

from datetime import timedelta

import pytest

from app.assignments.operations import add_item
from app.assignments.sources import SHIPPED
from app.base.db import db
from app.papers.attempts.operations import start
from app.papers.conduct.operations import changing_dates, give_window
from app.papers.dealing.publishing import publish
from app.papers.facts.models import Attempt
from app.papers.marks.release import is_released, may_see_results
from app.papers.marks.standing import counted
from app.review.regrading import operations as regrading
from app.review.regrading.models import Cause
from tests.app.histories.school import problem, problem_offer
from tests.support.papers import hand_in, make_assignment, paper_of, solved
from tests.support.review import papers

HOUR = timedelta(hours=1)


@pytest.fixture
def exam(group, clock):
    return make_assignment(group, closes_at=clock.now() + HOUR)


def take_the_close_away(exam):
    with changing_dates(exam):
        exam.closes_at = None
    db.session.commit()


def test_results_are_hidden_again_when_taking_the_close_away_lets_the_group_work(exam, clock):
    hand_in(papers(exam)[0])
    clock.advance(hours=2)
    assert is_released(exam)
    take_the_close_away(exam)
    assert not is_released(exam)


def test_a_missed_paper_that_was_replaced_does_not_hold_the_results_back_for_ever(exam, clock):
    first, second, missed = papers(exam)
    hand_in(first)
    hand_in(second)
    clock.advance(hours=2)
    hand_in(give_window(missed, clock.now() + HOUR))
    with changing_dates(exam):
        exam.closes_at = clock.now() + HOUR
    take_the_close_away(exam)
    assert is_released(exam)


def test_where_everyone_missed_an_exam_those_with_later_windows_wait_for_each_other(exam, clock):
    clock.advance(hours=2)
    quick, slow = (give_window(paper, clock.now() + HOUR) for paper in papers(exam)[:2])
    start(slow)
    assert not may_see_results(hand_in(quick))
    hand_in(slow)
    assert may_see_results(quick)


def test_entering_answers_does_not_hide_that_a_paper_had_run_out(exam, student, clock):
    start(paper := paper_of(exam, student))
    clock.advance(hours=2)
    hand_in(paper)
    assert (paper.ended_by, paper.submitted_at) == ("time", exam.closes_at)


@pytest.fixture
def plate(group):
    work = make_assignment(group, problems=(), published=False)
    add_item(work, SHIPPED, [problem_offer()])
    publish(work)
    return work


def test_new_answers_are_checked_for_copying_though_they_earn_the_same(plate, run_jobs):
    copier, source, _ = papers(plate)
    hand_in(copier, {"1.a": "0.77", "1.b": "0.077"})
    run_jobs()
    assert (copier.score, copier.flags) == (0, [])
    hand_in(copier, solved(source) | {"1.c": ""})
    run_jobs()
    assert (copier.score, [flag.source_id for flag in copier.flags]) == (0, [source.id])


def test_a_flag_goes_when_a_corrected_key_takes_its_evidence_though_no_credit_changes(plate, teacher, run_jobs):
    copier, source, _ = papers(plate)
    hand_in(copier, solved(source))
    run_jobs()
    assert (copier.score, copier.is_provisional) == (0, True)
    regrade = regrading.propose_key(plate.items[0].entries[0], Cause.NEWEST, problem(3))
    run_jobs()
    assert regrading.apply(regrade, False, teacher)
    run_jobs()
    assert (copier.score, copier.is_provisional) == (pytest.approx(1 / 3), False)


def test_of_two_equal_best_scores_the_first_counts_however_they_were_added_up():
    first, second = Attempt(number=1, score=0.3), Attempt(number=2, score=0.1 + 0.2)
    assert counted([first, second], "best") is first
