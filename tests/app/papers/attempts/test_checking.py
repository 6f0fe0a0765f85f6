import pytest

from tests.support.papers import make_assignment, paper_of, save, solved, start, submit


@pytest.fixture
def begin(group, student, student_client):
    def begin(mode, **rules):
        start(student_client, paper := paper_of(make_assignment(group, mode, **rules), student))
        return paper

    return begin


@pytest.fixture
def check(student_client):
    def check(paper, typed):
        save(student_client, paper, typed)
        return student_client.post(f"/work/{paper.id}", data={"check": "1"}, follow_redirects=True).text

    return check


def test_a_wrong_try_costs_its_penalty_once(begin, check, student_client):
    paper = begin("homework")
    for _ in range(2):
        assert "Tries left: 2" in check(paper, solved(paper, q=3))
    check(paper, solved(paper))
    submit(student_client, paper)
    assert paper.score == pytest.approx((5 + 0.9) / 6)


def test_an_unreadable_answer_uses_no_try(begin, check, student_client):
    paper = begin("homework", tries=1)
    page = check(paper, {"1.q": "about a lot"})
    assert "Not readable" in page
    assert "Tries left" not in page
    check(paper, solved(paper))
    submit(student_client, paper)
    assert paper.score == 1


def test_a_step_locks_when_its_tries_are_gone(begin, check, student_client):
    paper = begin("homework", tries=2)
    check(paper, solved(paper, q=3))
    assert "Tries left: 0" in check(paper, solved(paper, q=4))
    assert save(student_client, paper, solved(paper)).json["refused"] == ["1.q"]
    submit(student_client, paper)
    assert paper.score == pytest.approx(5 / 6)


def test_a_check_does_not_give_the_value_away(begin, check):
    paper = begin("homework")
    digits = solved(paper)["1.q"][:3]
    feedback = check(paper, solved(paper, q=7.7)).partition("data-tried>")[2].rpartition("data-tried>")[2]
    assert "Wrong" in feedback
    assert digits not in feedback.partition("</div>")[0]


def test_an_exam_checks_nothing_and_has_no_hints_or_second_go(begin, check, student_client):
    paper = begin("exam")
    page = check(paper, solved(paper))
    assert not paper.parts[0].tries
    assert "Hint" not in page
    submit(student_client, paper)
    student_client.post(f"/work/{paper.id}/again")
    assert paper_of(paper.assignment, paper.student).number == 1


def test_practice_has_hints_and_fresh_variants_and_the_best_counts(begin, check, student_client):
    first = begin("practice")
    assert "Hint" in check(first, solved(first))
    submit(student_client, first)
    student_client.post(f"/work/{first.id}/again")
    second = paper_of(first.assignment, first.student)
    assert second.is_open
    assert second.parts[0].variant != first.parts[0].variant
    submit(student_client, second)
    assert second.score == 0
    assert "100%" in student_client.get("/work").text
