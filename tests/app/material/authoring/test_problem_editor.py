import io

import pytest
from PIL import Image

from app.material.authoring.form import rows
from app.material.authoring.form.sheet import Sheet
from app.material.authoring.problem_form import PROBLEM_FORM
from app.material.library import texts
from problems import catalogue
from problems.fields import parse_toml
from problems.loading import load_problem
from problems.writing import write_problem
from tests.support.authoring import WALL, inputs_of, make_course, make_piece, send_form


@pytest.fixture
def piece(teacher):
    return make_piece(make_course(teacher))


def test_an_untouched_form_changes_nothing(teacher_client, piece):
    assert "Nothing has changed since version 1" in send_form(teacher_client, piece, do="publish").text
    assert piece.text == WALL


def test_an_edit_keeps_the_keys_that_the_form_does_not_show(teacher_client, piece):
    send_form(teacher_client, piece, {"given.2.to": "0,3", "step.0.label.any": "Resistance"})
    expected = parse_toml(WALL)
    expected["given"]["k"]["to"], expected["step"][0]["label"] = 0.3, "Resistance"
    assert parse_toml(piece.text) == expected


def test_every_shipped_problem_passes_through_the_form_whole(app):
    for problem_id in catalogue.problem_ids():
        source = catalogue.source(problem_id)
        document = parse_toml(source.files[source.main_file])
        rows.show(PROBLEM_FORM, document, sheet := Sheet("ru", is_bilingual=True))
        after = rows.read(PROBLEM_FORM, document, Sheet("ru", True, sheet.values))
        assert parse_toml(write_problem(after)) == parse_toml(source.files[source.main_file]), problem_id


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [
        ({"step.0.formula": "detla / k"}, "step.0.formula", "did you mean “delta”"),
        ({"step.1.unit": "m/s"}, "step.1.formula", "m/s"),
        ({"given.1.unit": "parrots"}, "given.1.unit", "not a known unit"),
        ({"given.1.step": "five"}, "given.1.step", "must be a number"),
        ({"given.1.name": "area"}, "given.1", "is not a name"),
        ({"statement.any": "It loses {Q}."}, "statement", "unknown given “Q”"),
        ({"step.0.formula": ""}, "step.0.formula", "Fill this in"),
        ({"require": "delta > 1 [kg]"}, "require", "kg"),
        ({"given.0.remove": "1", "given.2.unit": "parrots"}, "given.2.unit", "not a known unit"),
    ],
)
def test_a_fault_is_named_at_its_field_and_the_draft_is_kept(teacher_client, piece, typed, field, words):
    fault = send_form(teacher_client, piece, typed, do="preview").json["fault"]
    assert fault["field"] == field
    assert words in fault["message"]
    assert "cannot be published yet" in send_form(teacher_client, piece, do="publish").text
    assert (piece.number, piece.has_draft) == (1, True)
    assert all(text in piece.text for text in typed.values())


def test_a_circle_is_named(teacher_client, piece):
    fault = send_form(teacher_client, piece, {"step.0.formula": "area * 1 [K] / Q"}, do="preview").json["fault"]
    assert "R" in fault["message"] and "Q" in fault["message"] and fault["field"].startswith("step")


def test_rows_move_and_go_with_their_hidden_keys(teacher_client, piece):
    send_form(teacher_client, piece, {"given.0.remove": "1"}, do="up:step.1")
    document = parse_toml(piece.text)
    assert list(document["given"]) == ["delta", "k"]
    assert document["step"] == parse_toml(WALL)["step"][::-1]


def test_a_pasted_table_gives_a_given(teacher_client, piece):
    table = {"name": "wool", "columns.0.name": "k", "columns.0.unit": "Вт/(м·К)", "rows": "Вата\t0,05\r\nПробка\t0,07"}
    page = send_form(teacher_client, piece, do="add:table:0").text
    page = send_form(teacher_client, piece, {f"table.0.{k}": v for k, v in table.items()}, "add:given:1", page).text
    typed = {"given.3.name": "stuff", "given.3.table": "wool", "step.0.formula": "delta / stuff.k"}
    send_form(teacher_client, piece, typed, "publish", page)
    [wool] = load_problem(texts.stored("problem", piece.digest)).tables
    assert [label.ru for label in wool.rows.values()] == ["Вата", "Пробка"]
    assert list(wool.columns["k"].cells.values()) == [0.05, 0.07]


def test_a_second_language_is_added_beside_the_first(teacher_client, piece):
    page = send_form(teacher_client, piece, do="bilingual").text
    send_form(teacher_client, piece, {"title.ru": "Стенка-пример"}, page=page)
    assert parse_toml(piece.text)["title"] == {"en": "Sample wall", "ru": "Стенка-пример"}
    assert parse_toml(piece.text)["topic"] == "Heat"


def test_a_large_photograph_becomes_a_small_figure(teacher_client, piece):
    Image.effect_noise((2400, 1200), 60).save(photo := io.BytesIO(), "JPEG")
    send_form(teacher_client, piece, {"image": (io.BytesIO(photo.getvalue()), "фото.jpg")}, do="publish")
    svg = load_problem(texts.stored("problem", piece.digest)).figure.svg
    assert "data:image/jpeg" in svg and len(svg) < 700_000


def test_a_file_that_is_no_picture_costs_no_typing(teacher_client, piece):
    page = send_form(teacher_client, piece, {"image": (io.BytesIO(b"%PDF"), "a.png"), "title.any": "Kept"})
    assert "not a picture" in page.text
    assert "Kept" in piece.text


def test_two_windows_do_not_overwrite_each_other_unnoticed(teacher_client, piece):
    stale = teacher_client.get(f"/library/pieces/{piece.id}").text
    send_form(teacher_client, piece, {"title.any": "First"})
    refused = send_form(teacher_client, piece, {"title.any": "Second"}, page=stale)
    assert refused.status_code == 409 and "First" in piece.text
    send_form(teacher_client, piece, page=refused.text)
    assert "Second" in piece.text


@pytest.mark.parametrize("text", ["title = ", "step = 3\ngiven = [1]\ntitle = 2020-01-01", "[table.t]\nrows = [[{}]]"])
def test_any_text_is_kept_as_a_draft_and_opens(teacher_client, piece, text):
    url = f"/library/pieces/{piece.id}"
    teacher_client.post(f"{url}/file", data={"text": text, "revision": piece.revision, "do": "publish"})
    assert (piece.text, piece.number) == (text, 1)
    assert all(teacher_client.get(url + tab).status_code == 200 for tab in ("", "/file", "/health"))
    assert inputs_of(teacher_client.get(f"{url}/file").text)["text"] == text.replace("\n", "\r\n")


def test_an_authors_text_stays_text(teacher_client, piece):
    markup = "<script>alert(1)</script>"
    typed = dict.fromkeys(("title.any", "statement.any", "step.0.label.any", "topic.any"), markup)
    pages = [send_form(teacher_client, piece, typed, do="publish")]
    pages += map(teacher_client.get, (f"/library/pieces/{piece.id}/health", f"/library/courses/{piece.course_id}"))
    assert all("&lt;script&gt;" in page.text and markup not in page.text for page in pages)


def test_a_hopeless_problem_is_refused_with_its_cause(teacher_client, piece):
    page = send_form(teacher_client, piece, {"keep": "delta > 1 [m]"}, do="publish")
    assert "does not hold" in page.text and piece.number == 1


def test_a_slow_problem_is_refused(teacher_client, piece, monkeypatch):
    monkeypatch.setattr("app.material.library.trial.DRAW_SECONDS", -1)
    assert "simplify" in send_form(teacher_client, piece, {"title.any": "Slow"}, do="publish").text
    assert piece.number == 1


def test_the_health_check_warns_of_too_few_variants(teacher_client, piece):
    url = f"/library/pieces/{piece.id}/health"
    assert "gets 30 distinct variants" in teacher_client.get(url).text
    send_form(teacher_client, piece, {"given.0.to": "6", "given.1.to": "40", "given.2.to": "0.04"})
    page = teacher_client.get(url).text
    assert "Only 2 students of 30" in page and "Always the same" in page


def test_a_formula_is_taken_as_it_is_written_on_paper(teacher_client, piece):
    send_form(teacher_client, piece, {"step.0.formula": "R = 0,5delta : к", "require": "delta > 0 и area = area"})
    document = parse_toml(piece.text)
    assert (document["step"][0]["formula"], document["require"]) == ("0.5*delta / k", ["delta > 0 and area == area"])


def test_empty_rows_stay_while_more_are_added(teacher_client, piece):
    page = None
    for added in ("table:0", "table.0.columns:0", "given:1", "given:0"):
        page = send_form(teacher_client, piece, do=f"add:{added}", page=page).text
    assert {"table.0.columns.2.name", "given.3.table", "given.4.from"} <= inputs_of(page).keys()
    assert piece.text == WALL


def test_a_pasted_header_names_the_columns(teacher_client, piece):
    pasted = {"table.0.name": "beams", "table.0.rows": "Номер\tWx, см3\tМасса m (кг/м)\n№ 10\t39,7\t9,46"}
    send_form(teacher_client, piece, pasted, add="table", shape=0)
    assert parse_toml(piece.text)["table"]["beams"] == {
        "columns": [{"name": "Wx", "unit": "cm**3"}, {"name": "m", "label": "Масса", "unit": "kg/m"}],
        "rows": [["row-1", "№ 10", 39.7, 9.46]],
    }


def test_rows_may_be_pasted_before_their_column_is_named(teacher_client, piece):
    send_form(teacher_client, piece, {"table.0.name": "metals", "table.0.rows": "steel; 45"}, add="table", shape=0)
    send_form(teacher_client, piece, {"table.0.columns.0.name": "k"})
    assert parse_toml(piece.text)["table"]["metals"]["rows"] == [["row-1", "steel", 45]]


def test_a_new_row_takes_no_other_rows_id_and_a_short_one_is_quoted(teacher_client, piece):
    table = {"table.0.name": "metals", "table.0.columns.0.name": "k", "table.0.rows": "steel; 45"}
    send_form(teacher_client, piece, table, add="table", shape=0)
    send_form(teacher_client, piece, {"table.0.rows": "lead; 35\nrow-1; steel; 45"})
    assert parse_toml(piece.text)["table"]["metals"]["rows"] == [["row-2", "lead", 35], ["row-1", "steel", 45]]
    fault = send_form(teacher_client, piece, {"table.0.rows": "steel; 45\ntin"}, do="preview").json["fault"]
    assert (fault["field"], "“tin”" in fault["message"]) == ("table.0.rows", True)


METALS = {"table.0.name": "metals", "table.0.columns.0.name": "k", "table.0.rows": "steel; 45\nlead; 35\ntin; 67"}


def paste(client, piece, text, do="save"):
    send_form(client, piece, {"table.0.rows": text}, do)
    return {row[1]: row[0] for row in parse_toml(piece.text)["table"]["metals"]["rows"]}


def test_a_table_pasted_again_keeps_its_ids(teacher_client, piece):
    send_form(teacher_client, piece, METALS, "publish", add="table", shape=0)
    ids = paste(teacher_client, piece, "zinc\t116\nTin\t66\nmild steel\t45\nlead\t35")
    assert ids == {"zinc": "row-4", "Tin": "row-3", "mild steel": "row-1", "lead": "row-2"}


def test_a_published_id_goes_to_no_other_row_and_comes_back_with_its_own(teacher_client, piece):
    send_form(teacher_client, piece, METALS, "publish", add="table", shape=0)
    paste(teacher_client, piece, "steel; 45", "publish")
    assert paste(teacher_client, piece, "zinc; 116\ntin; 67") == {"zinc": "row-4", "tin": "row-3"}


def test_a_table_pasted_in_one_language_keeps_the_other(teacher_client, piece):
    send_form(teacher_client, piece, METALS | {"table.0.rows": "steel | сталь; 45"}, add="table", shape=0)
    send_form(teacher_client, piece, {"table.0.rows": "сталь; 46"})
    assert parse_toml(piece.text)["table"]["metals"]["rows"] == [["row-1", {"en": "steel", "ru": "сталь"}, 46]]


def test_numbered_rows_keep_their_numbers_when_they_get_labels(teacher_client, piece):
    send_form(teacher_client, piece, METALS | {"table.0.rows": "45\n35"}, "publish", add="table", shape=0)
    assert paste(teacher_client, piece, "lead; 35\nsteel; 45") == {"lead": "2", "steel": "1"}


@pytest.mark.parametrize(
    "typed",
    [
        {"given.1.to": "1,500"},
        {"given.1.step": "1,500"},
        {"step.0.tolerance": "1,500"},
        {"step.0.formula": "delta / k * max(2, 1,500)"},
        {"keep": "delta < 1,500 [mm]"},
        {"table.0.rows": "steel\t1,500\nlead\t35"},
    ],
)
def test_a_number_with_two_readings_is_asked_about_at_its_field(teacher_client, piece, typed):
    send_form(teacher_client, piece, METALS, add="table", shape=0)
    fault = send_form(teacher_client, piece, typed, do="preview").json["fault"]
    assert [fault["field"]] == list(typed)
    assert "“1500” or “1.500”" in fault["message"]
    assert "cannot be published yet" in send_form(teacher_client, piece, do="publish").text


def test_the_preview_keeps_the_teachers_formulas_apart_from_the_given_ones(teacher_client, piece):
    students, teachers = send_form(teacher_client, piece, do="preview").json["html"].split("The other formulas")
    assert "Formulas and rules to use" not in students and "Formulas of the method" not in students
    assert teachers.count("<dt>") == 2
    page = inputs_of(teacher_client.get(f"/library/pieces/{piece.id}").text)
    sent = page | {"step.0.formula_given": "1", "given.1.kind": "water-head", "do": "preview"}
    students, teachers = (
        teacher_client.post(f"/library/pieces/{piece.id}", data=sent).json["html"].split("The other formulas")
    )
    assert "Formulas and rules to use" in students and teachers.count("<dt>") == 1
    assert parse_toml(piece.text)["given"]["delta"]["kind"] == "water-head"


def test_the_health_check_names_wrong_methods_that_pass_and_formulas_that_are_not_given(teacher, teacher_client):
    steps = """
slip = [{ id = "near", formula = "area * 100.1 [K] / R", note = "Nearly." }]

[[step]]
name = "twin"
formula = "1.001 * Q"
unit = "kW"

[[step]]
name = "alpha"
formula = "9.7 + 0.07 * delta"
in_units = { delta = "mm" }
unit = "W/(m**2*K)"
"""
    piece = make_piece(make_course(teacher), WALL + steps)
    page = teacher_client.get(f"/library/pieces/{piece.id}/health").text
    assert "The mistake “near” in Q" in page and "Q and twin swapped" in page
    assert '<span class="mono">alpha</span>' in page
