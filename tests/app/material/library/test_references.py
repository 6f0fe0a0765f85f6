"""A computed question rests on a step of a problem, which may change after it."""

import io

import pytest

from app.assignments.operations import add_item
from app.base.db import db
from app.material.library.sources import OWN, offer_of
from app.papers.dealing.publishing import publish
from app.papers.facts.queries import papers_of
from app.papers.kinds import kind_of
from tests.support.authoring import WALL, make_course, make_piece, send_form, unzipped, zipped
from tests.support.papers import make_assignment

LOSS = 'type = "computed"\ntext = "What is lost?"\nproblem = "sample/wall"\nstep = "Q"'


@pytest.fixture
def wall(teacher):
    return make_piece(make_course(teacher))


@pytest.fixture
def loss(wall):
    return make_piece(wall.course, LOSS, "question", "loss")


def draft_with(group, piece):
    work = make_assignment(group, problems=(), published=False)
    add_item(work, OWN, [offer_of(piece)])
    db.session.commit()
    return work


@pytest.mark.parametrize("typed", [{"step.1.name": "loss"}, {"step.1.remove": "1"}])
def test_a_question_outlives_the_step_that_it_asks(group, teacher_client, wall, loss, typed):
    work = draft_with(group, loss)
    page = send_form(teacher_client, wall, typed, "publish").text
    assert teacher_client.get(f"/assignments/{work.id}/papers").status_code == 200
    assert "Version 2 is published" in page and "“What is lost?” asks for the step “Q”" in page
    publish(work)
    assert len(papers_of(work)) == 3
    assert "name one of the problem" in teacher_client.get(f"/library/pieces/{loss.id}").text


def test_an_upload_names_the_questions_that_it_leaves_behind(teacher_client, wall, loss):
    file = io.BytesIO(zipped({"problems/wall.toml": WALL.replace('"Q"', '"loss"')}))
    page = teacher_client.post("/library/upload", data={"file": (file, "a.zip"), "course": wall.course_id}).text
    assert "“What is lost?” asks for the step “Q”" in page


def test_a_removed_problem_is_still_dealt_and_downloaded_with_its_question(group, teacher_client, wall, loss):
    teacher_client.post(f"/library/pieces/{wall.id}/remove")
    publish(draft_with(group, loss))
    assert "problems/wall.toml" in unzipped(teacher_client.get(f"/library/courses/{wall.course_id}/download").data)


def test_a_computed_question_carries_the_given_formulas_and_no_others(group, teacher):
    wall = make_piece(make_course(teacher), WALL.replace('name = "R"', 'name = "R"\nformula_given = true'))
    publish(work := draft_with(group, make_piece(wall.course, LOSS, "question", "loss")))
    [part] = papers_of(work)[0].parts
    text = kind_of(part.entry).view(part, "en").text
    assert r"\frac{\delta}{k}" in text and "100" not in text.partition(r"\frac")[2]
