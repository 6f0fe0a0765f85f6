"""The shipped computed questions, dealt from their real problems."""

import pytest

from problems import catalogue
from question_bank.catalogue import courses, questions
from tests.support.papers import hand_in, make_assignment, paper_of, start


@pytest.mark.parametrize("course_id", courses())
def test_each_student_gets_own_numbers_and_four_options_of_which_one_is_right(course_id, group, client_for):
    computed = [question for question in questions(course_id) if question.type == "computed"]
    assert len(computed) >= 2
    work = make_assignment(group, problems=(), questions=computed)
    first, second = (paper_of(work, student) for student in group.students[:2])
    client = client_for(group.students[0])
    start(client, first)
    page = client.get(f"/work/{first.id}").text
    for part in first.parts:
        options = part.variant["options"]
        assert sorted(option["credit"] for option in options) == [0, 0, 0, 1]
        assert all(option["text"]["en"] in page for option in options)
        assert all(part.variant["given"] != other.variant["given"] for other in second.parts)
    assert hand_in(second).score == 1


def test_a_question_shows_the_figure_of_its_problem(group, student, student_client):
    computed = (question for course in courses() for question in questions(course) if question.type == "computed")
    question = next(question for question in computed if catalogue.load(question.body.problem).figure)
    start(student_client, paper := paper_of(make_assignment(group, problems=(), questions=[question]), student))
    assert 'class="question-image" src="data:image/svg+xml' in student_client.get(f"/work/{paper.id}").text
