import pytest

from app.material.authoring.form import rows
from app.material.authoring.form.controls import Formula
from app.material.authoring.form.sheet import Sheet
from app.material.authoring.problem_form import PROBLEM_FORM
from problems.fields import parse_toml
from problems.writing import write_problem
from tests.support.authoring import KINDS, WALL, inputs_of, make_course, make_piece, send_form


@pytest.mark.parametrize("name", KINDS)
def test_a_file_whose_formulas_are_all_typed_again_stays_the_same(app, name):
    document = parse_toml(KINDS[name])
    rows.show(PROBLEM_FORM, document, sheet := Sheet("ru", is_bilingual=True))
    blanked = parse_toml(KINDS[name])
    for entry in (*blanked["given"].values(), *blanked["step"]):
        entry |= {key: "?" for key in ("formula", "type", "size", "up_to") if key in entry}
    after = rows.read(PROBLEM_FORM, blanked, Sheet("ru", True, sheet.values))
    assert parse_toml(write_problem(after)) == document


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("[1,5 a; 0]", "[1.5 * a, 0]"),
        ("[[a; 2]; [3; a²]]", "[[a, 2], [3, a**2]]"),
        ("K[1,2] + 2 [мм]", "K[1,2] + 2 [mm]"),
        ("a + j a", "a + j * a"),
        ("v(a) + a(1 + a)", "v(a) + a*(1 + a)"),
    ],
)
def test_lists_places_and_calls_are_told_from_units_and_products(typed, written):
    names = {"given.0.name": "a", "given.1.name": "K", "step.0.name": "v", "step.0.type": "formula"}
    Formula("formula", "").take({}, entry := {}, "", Sheet("ru", values=names | {"formula": typed}))
    assert entry["formula"] == written


def test_the_form_declares_kinds_and_how_they_are_written(teacher, teacher_client):
    piece = make_piece(make_course(teacher))
    page = send_form(teacher_client, piece, do="add:variable:0").text
    typed = {
        "variable.0.name": "x",
        **{"step.0.weight": "2", "step.0.significant_digits": "3", "step.0.unit_stated": "1"},
        **{"step.1.direction": "вверх; вниз", "step.1.ask_formula": "1", "step.1.also_in": "кВт·ч"},
        **{"step.2.name": "y", "step.2.formula": "diff(x^2; x)", "step.2.type": "formula", "step.2.symbols": "x"},
    }
    shown = inputs_of(page) | typed | {"do": "publish"}
    answer = teacher_client.post(f"/library/pieces/{piece.id}", data=shown, follow_redirects=True)
    assert "Version 2 is published" in answer.text
    document = parse_toml(piece.text)
    first, second, third = document["step"]
    assert document["variable"] == {"x": {}}
    assert (first["weight"], first["significant_digits"], first["unit_stated"]) == (2, 3, True)
    assert (second["direction"], second["ask_formula"]) == ({"positive": "вверх", "negative": "вниз"}, True)
    assert second["also_in"] == ["kW*h"]
    assert (third["type"], third["symbols"]) == ("formula", ["x"])


def test_a_warning_is_shown_beside_the_preview(teacher, teacher_client):
    piece = make_piece(make_course(teacher), WALL.replace("{delta} thick", "$d = {delta}$ thick"))
    reply = send_form(teacher_client, piece, do="preview").json
    assert reply["fault"] is None
    assert "shows the letter" in reply["html"]


def test_a_new_problem_is_of_the_newest_format(teacher, teacher_client):
    course = make_course(teacher)
    teacher_client.post(f"/library/courses/{course.id}/new", data={"kind": "problem"})
    assert parse_toml(course.pieces[0].text) == {"format": 2}
