import re

import pytest
from sqlalchemy import func, select

from app.assignments.models import Assignment
from app.assignments.sources import shipped_problem_offer
from app.base.db import db
from app.material.catalogue import listing
from app.material.catalogue.trials import trial_paper
from app.papers.facts.models import Attempt
from problems import catalogue
from problems.loading import load_problem
from question_bank.catalogue import topics
from tests.support.factories import make_group, make_teacher
from tests.support.papers import CONTROL_WORK, WALL, solved

TRIAL = "/catalogue/plant-design/problems/surface-temperature"


def test_every_course_lists_its_problems_and_compiles_none(teacher_client, group):
    before = load_problem.cache_info()
    index = teacher_client.get("/catalogue?q=pump").text
    for course in catalogue.courses():
        assert f'href="/catalogue/{course.id}"' in index
        page = teacher_client.get(f"/catalogue/{course.id}").text
        assert len(set(re.findall(r"/problems/[\w-]+", page))) == len(course.problems)
    assert load_problem.cache_info() == before


@pytest.mark.parametrize("query", ["steam pipes insulation", "ИЗОЛЯЦИЮ паропроводов", "steam-pipe-insulation"])
def test_search_takes_any_form_of_a_word_in_either_language(query):
    assert listing.search(query)[0].id == "plant-design/steam-pipe-insulation"


@pytest.mark.parametrize("query", ["zzzz", "<script>(*", "%"])
def test_search_that_finds_nothing_says_so(teacher_client, query):
    page = teacher_client.get("/catalogue", query_string={"q": query}).text
    assert "No problem has all these words" in page
    assert "<script>(" not in page


def test_stand_in_label_agrees_with_the_loaded_problems():
    problems = [catalogue.load(problem_id) for problem_id in catalogue.course("plant-design").problems]
    labelled = {problem.id for problem in problems if problem.caveats or any(table.caveat for table in problem.tables)}
    assert labelled
    assert {problem.id for problem in problems if listing.has_stand_in_data(problem.id)} == labelled


def test_a_trial_is_checked_marked_and_not_kept(teacher_client):
    url = teacher_client.get(TRIAL).location
    paper = trial_paper(shipped_problem_offer(WALL), int(url.rpartition("/")[2]))
    right, slipped = solved(paper), solved(paper, q=2)
    assert "Your answers" in teacher_client.get(url).text
    assert teacher_client.post(url, data=right).text.count(">Correct<") == len(right)
    checked = teacher_client.post(url, data=slipped).text
    assert checked.count(">Wrong<") == 1
    assert "Worked solution" not in checked
    finished = teacher_client.post(url, data=right | {"finish": ""}).text
    assert "100%" in finished
    assert "Worked solution" in finished
    assert "Worked solution" in teacher_client.post(url, data={"finish": ""}).text
    assert [db.session.scalar(select(func.count(model.id))) for model in (Assignment, Attempt)] == [0, 0]


def test_a_trial_shows_how_an_answer_is_read(teacher_client):
    assert (
        "1.5" in teacher_client.post(f"{TRIAL}/1/reading", json={"field": "1.q", "text": "1,5 kW/m2"}).json["read_as"]
    )
    assert teacher_client.post(f"{TRIAL}/1/reading", json={"field": 1}).status_code == 400


def test_copy_and_change_leads_to_the_editor(teacher_client):
    page = teacher_client.get(f"{TRIAL}/1").text
    action, offer = re.search(r'action="(/library[^"]+)".*?name="offer" value="([^"]+)"', page, re.DOTALL).groups()
    editor = teacher_client.post(action, data={"offer": offer}, follow_redirects=True).text
    assert "Copied to" in editor
    assert catalogue.entry(WALL).title.en in editor


def test_questions_come_with_keys_marked_model_labelled(teacher_client):
    page = teacher_client.get(f"/catalogue/plant-design/questions/{next(iter(topics('plant-design')))}").text
    assert "Right answer" in page
    assert "Model-labelled key" in page


def test_a_ready_assignment_is_set_for_ones_own_group_only(teacher_client, group):
    form = {"preset": CONTROL_WORK, "group": make_group(make_teacher()).id}
    assert teacher_client.post("/catalogue/ready", data=form).status_code == 404
    teacher_client.post("/catalogue/ready", data=form | {"group": group.id}, follow_redirects=True)
    assert db.session.scalars(select(Assignment)).one().group_id == group.id


@pytest.mark.parametrize("path", ["nope", "plant-design/problems/nope/1", "plant-design/questions/nope"])
def test_what_does_not_exist_is_not_found(teacher_client, path):
    assert teacher_client.get(f"/catalogue/{path}").status_code == 404


def test_students_see_none_of_it(student_client):
    pages = ("/catalogue", "/catalogue/plant-design", "/catalogue/plant-design/questions/any", TRIAL, f"{TRIAL}/1")
    assert {student_client.get(page).status_code for page in pages} == {403}
    assert student_client.post(f"{TRIAL}/1", data={"finish": ""}).status_code == 403


def test_a_trial_shows_the_steps_alone_and_marks_the_other_formulas_as_the_teachers(teacher_client):
    page = teacher_client.get("/catalogue/air-supply/problems/pipe-pressure-drop/1").text
    students, teachers = page.split("The other formulas, for the teacher")
    assert "Formulas and rules to use" in students and "Formulas of the method" not in students
    assert 'class="formula"' in teachers


def test_the_page_of_a_problem_says_how_to_give_each_direction(teacher_client):
    page = teacher_client.get("/catalogue/examples/problems/two-source-circuit", follow_redirects=True).text
    assert page.count("or use a sign") == 3
    assert "significant digits" in page
