import io

import pytest
from PIL import Image

from app.material.authoring.form import rows
from app.material.authoring.form.sheet import Sheet
from app.material.authoring.question_form import KIND_NAMES, question_form
from app.material.library import texts
from generators.questions import draw_question
from grader.questions import mark_question
from question_bank.catalogue import questions
from question_bank.kinds import KINDS
from question_bank.presentation import right_answer, right_answers, wrong_answers
from tests.support.authoring import make_course, make_piece, send_form

OPTIONS = {"options.0.text.any": "steam", "options.1.text.any": "ice", "options.0.right": "1"}
PAIRS = {"pairs.0.left.any": "p", "pairs.0.right.any": "Pa", "pairs.1.left.any": "P", "pairs.1.right.any": "W"}
TYPED = {
    "single": (OPTIONS, {"steam"}),
    "multiple": (OPTIONS | {"options.2.text.any": "fog", "options.2.right": "1"}, {"steam", "fog"}),
    "true-false": ({"answer": "False"}, {"False"}),
    "numeric": ({"value": "1,5", "unit": "кВт", "tolerance": "2%"}, {"1.5 kW"}),
    "short": ({"answers.0.text.any": "cavitation"}, {"cavitation"}),
    "matching": (PAIRS, {"Pa", "W"}),
    "ordering": ({"items.0.text.any": "kPa", "items.1.text.any": "MPa"}, None),
}


@pytest.fixture
def course(teacher):
    return make_course(teacher)


def begin(client, course, kind):
    client.post(f"/library/courses/{course.id}/new", data={"kind": kind})
    return course.pieces[-1]


def test_every_form_is_of_a_known_kind():
    assert set(KIND_NAMES) <= set(KINDS)


@pytest.mark.parametrize("kind", TYPED)
def test_a_written_question_marks_its_key_right(teacher_client, course, kind):
    typed, key = TYPED[kind]
    send_form(teacher_client, piece := begin(teacher_client, course, kind), typed | {"text.any": "Sample"}, "publish")
    question = texts.stored("question", piece.digest)
    variant = draw_question(question, 1)
    assert key is None or {line.answer for line in right_answer(question, variant, "en")} == key
    assert mark_question(question, variant, right_answers(question, variant), "en").credit == 1
    assert mark_question(question, variant, wrong_answers(question, variant), "en").credit < 1


@pytest.mark.parametrize("kind", ["written", "description"])
def test_kinds_with_no_key_take_a_picture(teacher_client, course, kind):
    Image.new("RGB", (9, 9)).save(picture := io.BytesIO(), "PNG")
    typed = {"text.any": "Sample", "image": (io.BytesIO(picture.getvalue()), "a.png")}
    page = send_form(teacher_client, piece := begin(teacher_client, course, kind), typed, "publish")
    assert 'src="data:image/png' in page.text
    assert list(texts.stored("question", piece.digest).images) == ["image"]


def test_gaps(teacher_client, course):
    page = send_form(teacher_client, piece := begin(teacher_client, course, "gaps"), do="add:gaps:0").text
    typed = {"text.any": "Boils at [[x]].", "gaps.0.name": "t", "gaps.0.value": "100", "gaps.0.unit": "°С"}
    assert send_form(teacher_client, piece, typed, "preview", page).json["fault"]["field"] == "gaps.0"
    send_form(teacher_client, piece, {"text.any": "Boils at [[t]]."}, "publish")
    assert texts.stored("question", piece.digest).to_data()["gaps"] == {
        "t": {"type": "numeric", "value": 100, "unit": "degC"}
    }


def test_a_computed_question_needs_a_problem_and_a_step_that_exist(teacher_client, course):
    make_piece(course)
    piece = begin(teacher_client, course, "computed")
    fault = send_form(teacher_client, piece, {"text.any": "Loss?", "problem": "sample/wal"}, "preview").json["fault"]
    assert fault["field"] == "problem" and "sample/wall" in fault["message"]
    fault = send_form(teacher_client, piece, {"problem": "sample/wall"}, "preview").json["fault"]
    assert fault["field"] == "step" and "R, Q" in fault["message"]
    page = send_form(teacher_client, piece, {"step": "Q"}, "publish")
    assert piece.number == 1 and "A wall of" in page.text


def test_every_shipped_question_passes_through_the_form_whole(app):
    for question in questions():
        form = question_form(document := question.to_data(), {})
        rows.show(form, document, sheet := Sheet("ru", is_bilingual=True))
        assert rows.read(form, document, Sheet("ru", True, sheet.values)) == question.to_data(), question.id


def test_a_share_with_two_readings_is_asked_about(teacher, teacher_client):
    piece = make_piece(make_course(teacher), 'type = "numeric"\ntext = "How much?"\nvalue = 2', "question", "sum")
    assert (
        "“1500” or “1.500”"
        in send_form(teacher_client, piece, {"tolerance": "1,500%"}, "preview").json["fault"]["message"]
    )
    send_form(teacher_client, piece, {"tolerance": "1,5 %"}, "publish")
    assert texts.stored("question", piece.digest).body.key.tolerance == pytest.approx(0.03)
