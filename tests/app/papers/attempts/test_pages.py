"""What My work and the paper tell a student."""

import re

import pytest

from problems.precision import ASKED_DIGITS
from tests.support.papers import hand_in, make_assignment, paper_of, start


def test_a_cards_results_are_those_of_the_attempt_whose_score_it_shows(group, student, student_client):
    work = make_assignment(group, "practice", counting="best")
    best = hand_in(paper_of(work, student))
    student_client.post(f"/work/{best.id}/again")
    hand_in(paper_of(work, student), {"1.q": "1 W/m2"})
    page = student_client.get("/work").text
    assert "100%" in page
    assert re.findall(r'href="/work/(\d+)"[^>]*>Results', page) == [str(best.id)]


@pytest.mark.parametrize(("tolerance", "digits"), [(None, ASKED_DIGITS), (0.001, 4), (0.0005, 5), (0.00001, 6)])
def test_the_digits_asked_for_are_enough_for_the_tolerance(group, student, student_client, tolerance, digits):
    work = make_assignment(group)
    work.items[0].entries[0].tolerance = tolerance
    start(student_client, paper := paper_of(work, student))
    assert f"at least {digits} significant digits" in student_client.get(f"/work/{paper.id}").text
