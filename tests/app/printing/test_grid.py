import pytest

from app.base.db import db
from app.papers.facts import answers
from app.printing.boxes import Box
from app.printing.grid import cells_of
from app.printing.keys import right_answers_of
from problems.errors import InputError
from question_bank.fields import numbered
from tests.support.factories import make_teacher
from tests.support.papers import make_assignment, make_control_work, paper_of
from tests.support.printing import one_of_each_kind


def from_the_key(paper, lang):
    cells = cells_of(paper, lang)
    return {cell.name: right_answers_of(cell.part, [cell.box], lang)[cell.box.name] for cell in cells}


@pytest.fixture
def paper(group, student):
    return paper_of(make_control_work(group), student)


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_the_printed_key_copied_in_is_right_for_every_kind(group, student, teacher_client, lang):
    assignment = make_assignment(group, questions=one_of_each_kind())
    paper = paper_of(assignment, student)
    typed = {name: text or "+" for name, text in from_the_key(paper, lang).items()}
    response = teacher_client.post(f"/papers/{paper.id}/enter", data=typed, headers={"Accept-Language": lang})
    assert response.location.startswith(f"/papers/{paper_of(assignment, group.students[1]).id}/enter")
    marks = [mark for part in paper_of(assignment, student).parts for mark in part.marks]
    assert {mark.verdict for mark in marks if not mark.needs_teacher} == {"correct"}
    assert sum(mark.needs_teacher for mark in marks) == 1
    assert {cell.name: cell.saved for cell in cells_of(paper, lang)} == typed


def test_a_slip_in_copying_saves_nothing_and_loses_nothing(paper, teacher_client):
    step = cells_of(paper, "en")[-1].name
    response = teacher_client.post(f"/papers/{paper.id}/enter", data={"1.a": "B", step: "41.5 <b>"})
    assert response.status_code == 422
    assert "Type one number from 1 to" in response.text
    assert 'value="41.5 &lt;b&gt;"' in response.text
    assert not answers.latest(paper.id)


def test_a_warning_is_shown_and_stops_nothing(paper, teacher_client):
    cell = cells_of(paper, "en")[-1]
    reading = teacher_client.post(f"/papers/{paper.id}/enter/reading", data={"cell": cell.name, "text": "41"}).json
    assert reading["warning"]
    page = teacher_client.post(f"/papers/{paper.id}/enter", data={cell.name: "41"}, follow_redirects=True)
    assert f"warnings in boxes {cell.box.number}." in page.text
    assert answers.latest(paper.id)[cell.name].text == "41"


def test_a_stale_page_keeps_later_work_and_a_box_can_be_emptied(paper, teacher_client):
    address = f"/papers/{paper.id}/enter"
    teacher_client.post(address, data={"1.a": "2", "3.a": "1"})
    teacher_client.post(address, data={"1.a": "", "was-1.a": "", "2.a": "3", "was-2.a": "", "3.a": "", "was-3.a": "1"})
    assert [cell.saved for cell in cells_of(paper, "en")[:3]] == ["2", "3", ""]


def test_an_untouched_paper_is_marked_only_on_request(paper, teacher_client):
    teacher_client.post(f"/papers/{paper.id}/enter")
    assert paper.score is None
    teacher_client.post(f"/papers/{paper.id}/enter", data={"blank": 1})
    assert paper.score == 0


def test_a_paper_is_found_by_number_or_name(paper, group, teacher_client):
    group.students[0].name, group.students[1].name = "Пробнёв Иван", "Пробная Анна"
    db.session.commit()

    def find(text):
        return teacher_client.get(f"/assignments/{paper.assignment_id}/enter", query_string={"paper": text})

    assert find(f"№ {paper.id}").location == find("ив пробнев").location == f"/papers/{paper.id}/enter"
    assert "Пробная Анна" in find("пробн").text
    assert "no such paper" in find("9999").text


def test_only_the_groups_teachers_enter_answers(paper, student_client, client_for):
    address = f"/papers/{paper.id}/enter"
    for other in (client_for(make_teacher()), student_client):
        tries = (
            other.get(address),
            other.post(address, data={"1.a": "1"}),
            other.post(f"{address}/reading", data={"cell": "1.a", "text": "1"}),
            other.get(f"/assignments/{paper.assignment_id}/enter"),
        )
        assert all(response.status_code in (302, 403, 404) for response in tries)
    assert not answers.latest(paper.id)


@pytest.mark.parametrize(
    ("count", "is_several", "written", "picked"),
    [
        *((4, True, written, "1 3") for written in ("13", "3, 1", "1) 3)", "1.3")),
        (12, True, "1 12", "1 12"),
        (12, False, "12", "12"),
        *((4, False, written, None) for written in ("12", "0", "5", "В", "²")),
    ],
)
def test_numbers_of_options(count, is_several, written, picked):
    box = Box("a", "", options=numbered("x" * count), is_several=is_several)
    if picked:
        assert box.written(box.answers(written)) == picked
    else:
        with pytest.raises(InputError):
            box.answers(written)
