"""What a student chooses within its range is what their hints and their worked solution go on with."""

import pytest

from app.papers.facts import answers
from app.papers.marks.marked import marked_part
from tests.support.look import as_text
from tests.support.papers import make_assignment, paper_of, save, start

GLAND = "pipeline-equipment/gland-packing"


@pytest.fixture
def paper(group, student, student_client):
    start(student_client, paper := paper_of(make_assignment(group, "practice", [GLAND]), student))
    return paper


def thickness(paper):
    typed = answers.of_part(answers.latest(paper.id), 1)
    return marked_part(paper.parts[0], typed, "en").solution.steps[0]


def test_the_hints_and_the_solution_follow_a_choice(paper, student_client):
    save(student_client, paper, {"1.k_thickness": "1,55"}, lang="ru")
    shaft = float(paper.parts[0].variant["given"]["d"].split()[0])
    assert float(thickness(paper).value.split()[0]) == pytest.approx(1.55 * shaft**0.5, rel=1e-3)
    assert "=1.55⋅√" in ask_for_hint(student_client, paper, {})


def ask_for_hint(client, paper, form):
    step = paper.parts[0].field(thickness(paper).name)
    return as_text(client.post(f"/work/{paper.id}", data=form | {"hint": step}, follow_redirects=True).text)


def test_a_hint_waits_for_a_choice_that_is_typed_but_not_saved(paper, student_client):
    assert "data-hint-numbers" not in student_client.get(f"/work/{paper.id}").text
    assert "=1.55⋅√" in ask_for_hint(student_client, paper, {"1.k_thickness": "1.55", "saved-1.k_thickness": ""})
    step = thickness(paper)
    save(student_client, paper, {f"1.{step.name}": step.value})
    student_client.post(f"/work/{paper.id}", data={"check": "1"})
    assert [tried.verdict for tried in paper.parts[0].tries if tried.step == step.name] == ["correct"]


@pytest.mark.parametrize("typed", ["9", "", "about two"])
def test_a_choice_that_is_not_taken_leaves_the_default(paper, student_client, typed):
    default = thickness(paper)
    save(student_client, paper, {"1.k_thickness": typed})
    assert thickness(paper) == default
