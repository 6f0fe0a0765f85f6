import numpy as np
import pytest

from app.review.insight.figures import Doubt, Response, discrimination, doubt, histogram
from app.review.insight.report import report
from tests.support.factories import make_group
from tests.support.papers import hand_in, make_assignment, solved
from tests.support.review import papers, picking, question

RESTS = [place / 19 for place in range(20)]


def test_scores_are_binned_as_they_are_shown():
    assert histogram([0, 0.094, 0.1, 0.7, 0.896, 1]) == [2, 1, 0, 0, 0, 0, 0, 1, 0, 2]


def test_discrimination_is_the_correlation_with_the_rest():
    credits = [float(rest > 0.4) for rest in RESTS]
    responses = [Response(credit, rest, "a") for credit, rest in zip(credits, RESTS, strict=True)]
    assert discrimination(responses) == pytest.approx(np.corrcoef(credits, RESTS)[0, 1])
    assert discrimination(responses[5:12]) is None
    assert discrimination([Response(1.0, rest, "a") for rest in RESTS]) is None


@pytest.mark.parametrize(
    ("is_right", "is_one_answer", "expected"),
    [
        (lambda rest: rest > 0.7, True, None),
        (lambda rest: rest < 0.3, True, Doubt.RIVAL),
        (lambda rest: rest < 0.6, False, Doubt.BACKWARDS),
        (lambda rest: False, False, Doubt.ALL_FAIL),
        (lambda rest: True, True, None),
    ],
    ids=["hard", "rival", "backwards", "all fail", "easy"],
)
def test_a_key_is_doubted_for_a_reason(is_right, is_one_answer, expected):
    responses = [Response(float(is_right(rest)), rest, is_right(rest) if is_one_answer else rest) for rest in RESTS]
    assert doubt(responses) == expected


def test_a_class_report_names_the_step_the_mistake_and_the_key(teacher, teacher_client):
    work = make_assignment(make_group(teacher, 10), questions=[question()], seed="sample")
    assert "No marked papers yet" in teacher_client.get(f"/assignments/{work.id}/insight").text
    for place, paper in enumerate(papers(work)):
        slips = {"r_total": 1000} if place < 3 else {}
        hand_in(paper, solved(paper, **slips) | picking(paper, "Red" if place < 2 else "Green", position=2))
    found = report(work, "en")
    assert [(tally.failed, tally.blank) for tally in found.steps] == [(3, 0)]
    assert [(mistake.name, mistake.papers) for mistake in found.mistakes] == [("unit-scale", 3)]
    assert (found.items[0].mean, found.items[0].discrimination < 0) == (0.2, True)
    [(tally, reason, ([line], count))] = found.doubted
    assert (tally.entry.kind, reason, line.answer, count) == ("question", Doubt.RIVAL, "Green", 8)
    assert "8 of 10 students gave the same answer" in teacher_client.get(f"/assignments/{work.id}/insight").text
