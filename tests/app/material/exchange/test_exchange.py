import io
import re

import pytest
from sqlalchemy import select

from app.assignments.operations import add_item
from app.base.db import db
from app.material.library import texts
from app.material.library.models import UploadPart
from app.material.library.operations import courses_of
from app.material.library.sources import OWN, offer_of
from app.material.library.tasks import forget_uploads
from app.papers.dealing.publishing import publish
from app.papers.facts.queries import papers_of
from app.papers.kinds import kind_of
from question_bank.formats.reading import read_file
from tests.support.authoring import inputs_of, make_course, make_piece, send_form
from tests.support.factories import make_teacher
from tests.support.papers import make_assignment

MOODLE = b"""<quiz>
<question type="truefalse"><name><text>Steam</text></name><questiontext><text>Steam is a gas.</text></questiontext>
  <answer fraction="100"><text>true</text></answer><answer fraction="0"><text>false</text></answer></question>
<question type="ddmarker"><name><text>&lt;b&gt;Map</text></name>
  <questiontext><text>Drag.</text></questiontext></question>
<question type="calculatedsimple"><name><text>Double</text></name><questiontext><text>Double {x}.</text></questiontext>
  <answer fraction="100"><text>2*{x}</text><tolerance>0.01</tolerance><tolerancetype>1</tolerancetype></answer>
  <dataset_definitions><dataset_definition><name><text>x</text></name><minimum><text>1</text></minimum>
  <maximum><text>9</text></maximum><decimals><text>1</text></decimals></dataset_definition></dataset_definitions></question>
</quiz>"""


def preview(client, data=MOODLE):
    return client.post("/library/import", data={"file": (io.BytesIO(data), "Sample bank.xml")}).text


def save(client, page, **form):
    return client.post("/library/import/save", data=inputs_of(page) | form, follow_redirects=True).text


def test_the_preview_lists_every_question_and_saves_nothing(teacher, teacher_client):
    page = preview(teacher_client)
    assert "In the file: 3. Can be imported: 2." in page
    assert "&lt;b&gt;Map" in page and "Cannot be imported" in page
    assert re.search(r"Right answer:</span>\s*True", page)
    assert courses_of(teacher) == []


def test_saving_makes_questions_and_problems_that_the_form_can_edit(teacher, teacher_client):
    assert "Imported: 2 of 3." in save(teacher_client, preview(teacher_client))
    [course] = courses_of(teacher)
    question, problem = course.pieces
    assert (course.title.en, question.kind, problem.kind, problem.points) == ("Sample bank", "question", "problem", 1)
    assert texts.stored("question", question.digest).to_data()["answer"] is True
    assert all("Nothing has changed" in send_form(teacher_client, piece, do="publish").text for piece in course.pieces)


def test_a_file_is_saved_once_and_only_by_its_owner(teacher, teacher_client, client_for):
    page, course = preview(teacher_client), make_course(teacher)
    assert "upload it again" in save(client_for(make_teacher()), page, csrf_token="")
    assert "Imported: 1 of 3." in save(teacher_client, page, course=course.id, skip=2)
    assert "saved already" in save(teacher_client, page, course=course.id)
    assert len(course.pieces) == 1


def test_an_unusable_file_is_refused_at_the_field(teacher_client):
    assert 'class="error"' in preview(teacher_client, b"PK\x03\x04 broken")


def test_a_forgotten_preview_is_dropped_after_a_day(teacher_client, clock):
    preview(teacher_client)
    for hours, left in ((23, 1), (2, 0)):
        clock.advance(hours=hours)
        forget_uploads()
        assert len(db.session.scalars(select(UploadPart.start)).all()) == left


@pytest.mark.parametrize("format", ["moodle-xml", "gift", "qti-2.1"])
def test_export_names_what_is_left_out_and_the_rest_reads_back(teacher, teacher_client, format):
    make_piece(course := make_course(teacher))
    make_piece(course, 'type = "true-false"\ntext = "Ice is a gas."\nanswer = false', "question", "ice")
    make_piece(course, 'type = "computed"\ntext = "Loss?"\nproblem = "sample/wall"\nstep = "Q"', "question", "loss")
    url = f"/library/export/file?shelf=own:{course.id}&topic=0&format={format}"
    page = teacher_client.get(url).text
    assert "Questions in the file: 1." in page and "Left out" in page and "Loss?" in page
    [entry] = read_file(teacher_client.get(f"{url}&download=1").data).entries
    assert entry.question.to_data()["answer"] is False


def test_a_problem_exports_as_ready_variants(teacher, teacher_client):
    piece = make_piece(make_course(teacher))
    assert "Sample wall" in teacher_client.get("/library/export").text
    url = f"/library/export/file?shelf=own:{piece.course_id}&problem={piece.id}&count="
    assert "no follow-through" in teacher_client.get(f"{url}4").text
    entries = read_file(teacher_client.get(f"{url}4&download=1").data).entries
    assert [len(entry.question.body.gaps) for entry in entries] == [2] * 4
    assert "Ask for 1 to 200" in teacher_client.get(f"{url}201", follow_redirects=True).text


@pytest.mark.parametrize("shows", ["steps", "formulas"])
def test_a_calculated_question_keeps_its_formula_to_itself_under_steps_alone(teacher, teacher_client, group, shows):
    save(teacher_client, preview(teacher_client, MOODLE.replace(b"2*{x}", b"271*{x}")))
    work = make_assignment(group, "practice", problems=(), published=False, shows=shows)
    add_item(work, OWN, [offer_of(courses_of(teacher)[0].pieces[1])])
    publish(work)
    [part] = papers_of(work)[0].parts
    shown = repr(kind_of(part.entry).view(part, "en")) + repr(kind_of(part.entry).hints(part, {}, "en"))
    assert ("271" in shown) == (shows == "formulas")
