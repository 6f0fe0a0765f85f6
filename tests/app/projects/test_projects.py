import json
import re
from datetime import timedelta

import pytest
from sqlalchemy import func, select

from app.assignments.models import Assignment
from app.base.db import db
from app.cli.marks import lines as marks_lines
from app.papers.conduct.operations import give_time
from app.papers.facts.models import Attempt
from app.projects import progress
from app.projects.models import Enrolment, Project
from app.review.gradebook.book import group_book
from tests.support import papers
from tests.support.factories import join_late, make_group, make_teacher
from tests.support.projects import make_project

RIGHT = {"1.v": "2 m/s", "1.G": "20 kg/s", "1.fast": "no"}
SLIP = RIGHT | {"1.v": "2.345 m/s"}


@pytest.fixture
def project(group):
    return make_project(group)


def standing(project, student):
    return progress.of_group(project.group_id)[project][student.id]


def next_stage(client, project, student):
    """Opens the overview, and starts the stage that it leads to."""
    assert client.get(f"/work/projects/{project.id}").status_code == 200
    paper = standing(project, student).current.paper
    papers.start(client, paper)
    return paper


def do_stage(client, project, student, typed):
    paper = next_stage(client, project, student)
    if typed:
        assert papers.save(client, paper, typed).json["refused"] == []
    papers.submit(client, paper)
    return paper


def states(project, student):
    return [cell.state for cell in standing(project, student).cells]


def test_a_shipped_project_is_set_in_one_request(teacher_client, group):
    form = {"group": group.id, "project": "food-processes/dryer"}
    page = teacher_client.post("/projects", data=form, follow_redirects=True)
    project = db.session.scalars(select(Project)).one()
    assert all(student.name in page.text for student in group.students)
    assert len({json.dumps(row.variant) for row in db.session.scalars(select(Enrolment))}) == 3
    assert states(project, group.students[0]) == ["new", "ahead", "ahead", "ahead"]
    listed = teacher_client.get(f"/groups/{group.id}/assignments").text
    assert project.title.en in listed
    assert project.stages[0].title.en not in listed
    assert teacher_client.post("/projects", data=form | {"project": "no/such"}).status_code == 404


def test_a_slip_is_shown_as_typed_and_costs_one_step(student_client, project, student):
    do_stage(student_client, project, student, SLIP)
    assert standing(project, student).score == pytest.approx(2 / 3)
    paper = next_stage(student_client, project, student)
    page = student_client.get(f"/work/{paper.id}").text
    assert "yours, from stage 1" in page
    assert re.search(r"2\.345\sm/s", page)
    assert not re.search(r"\b2\sm/s|slip", page)
    papers.save(student_client, paper, {"1.q": "234.5 kW/m**2"})
    papers.submit(student_client, paper)
    assert states(project, student) == ["marked", "skipped", "marked"]
    assert [mark.verdict for mark in paper.parts[0].marks] == ["follow_through"]
    assert standing(project, student).score == pytest.approx(3 / 4)
    assert [line["project_score"] for line in marks_lines()] == [0.75, 0.75]


def test_own_conclusion_picks_the_branch(student_client, project, student):
    do_stage(student_client, project, student, RIGHT | {"1.fast": "yes"})
    assert next_stage(student_client, project, student).assignment.title.en == "2. Wider pipe"


def test_marks_stay_hidden_until_released(student_client, teacher_client, project, student):
    paper = do_stage(student_client, project, student, SLIP)
    pages = ("/work", f"/work/projects/{project.id}", f"/work/{paper.id}")
    assert not any("67%" in student_client.get(page).text for page in pages)
    teacher_client.post(f"/projects/{project.id}/release")
    assert all("67%" in student_client.get(page).text for page in pages)
    teacher_client.post(f"/projects/{project.id}/release", data={"hide": 1})
    assert not any("67%" in student_client.get(page).text for page in pages)


def test_the_list_of_work_has_the_project_and_not_its_stages(student_client, project):
    page = student_client.get("/work").text
    assert "Sample project" in page
    assert "1. Flow" not in page
    assert "Nothing is set" not in page


def test_no_later_paper_exists_until_the_stage_is_handed_in(student_client, project, student):
    papers.save(student_client, next_stage(student_client, project, student), RIGHT)
    student_client.get(f"/work/projects/{project.id}")
    assert states(project, student) == ["open", "ahead", "ahead"]


def test_revealing_shows_the_solution_and_goes_on_with_right_values(student_client, group, student):
    project = make_project(group, reveals=True)
    first = do_stage(student_client, project, student, SLIP)
    assert "Worked solution" in student_client.get(f"/work/{first.id}").text
    page = student_client.get(f"/work/{next_stage(student_client, project, student).id}").text
    assert "put right after stage 1" in page
    assert "2.345" not in page


def test_a_missed_stage_blocks_nothing(student_client, project, student, clock):
    project.stages[0].closes_at = project.created_at + timedelta(days=1)
    db.session.commit()
    clock.advance(days=2)
    page = student_client.get(f"/work/{next_stage(student_client, project, student).id}").text
    assert "supplied: stage 1 gave no usable value" in page
    assert states(project, student) == ["missed", "skipped", "open"]
    assert standing(project, student).score is None


def test_reopening_a_stage_makes_the_unstarted_next_one_again(student_client, project, student):
    first = do_stage(student_client, project, student, RIGHT)
    student_client.get(f"/work/projects/{project.id}")
    assert states(project, student) == ["marked", "skipped", "new"]
    give_time(first, 10)
    db.session.commit()
    do_stage(student_client, project, student, {"1.fast": "yes"})
    student_client.get(f"/work/projects/{project.id}")
    assert states(project, student) == ["marked", "new", "ahead"]


def test_due_dates_and_late_work(teacher_client, student_client, project, student, clock):
    due = (project.created_at + timedelta(days=1)).astimezone(project.group.zone)
    form = {f"due_{project.stages[0].id}": f"{due:%Y-%m-%dT%H:%M}", "late_penalty": "10"}
    assert teacher_client.post(f"/projects/{project.id}/dates", data=form).status_code == 302
    assert "stage 1 is due" in student_client.get("/work").text
    clock.advance(hours=30)
    do_stage(student_client, project, student, RIGHT)
    assert standing(project, student).cells[0].is_late
    assert standing(project, student).score == pytest.approx(0.9)


def test_a_bad_date_keeps_the_others(teacher_client, project):
    first, second, _ = (f"due_{stage.id}" for stage in project.stages)
    form = {first: "2030-01-02T10:00", second: "soon", "late_penalty": "0"}
    page = teacher_client.post(f"/projects/{project.id}/dates", data=form).text
    assert "Choose a date and a time." in page
    assert "2030-01-02T10:00" in page


@pytest.mark.parametrize("uses_manual", [True, False])
def test_a_late_joiner_gets_a_variant_of_their_own_and_only_the_first_stage(group, uses_manual):
    project = make_project(group, uses_manual=uses_manual)
    [newcomer] = join_late(group, "Sample Newcomer")
    db.session.commit()
    assert states(project, newcomer) == ["new", "ahead", "ahead"]
    assert len({row.variant["Q"] for row in db.session.scalars(select(Enrolment))}) == 4


def test_a_variant_number_changes_until_the_student_starts(teacher_client, student_client, project, student):
    url, field = f"/projects/{project.id}/variants", f"number_{student.id}"
    assert "has no variant 9" in teacher_client.post(url, data={field: 9}).text
    assert teacher_client.post(url, data={field: 4}).status_code == 302
    assert next_stage(student_client, project, student).parts[0].variant["given"]["Q"] == "12 L/s"
    assert "has started" in teacher_client.post(url, data={field: 1}).text


def test_the_teacher_opens_any_stage(teacher_client, student_client, project, student):
    do_stage(student_client, project, student, SLIP)
    url = f"/enrolments/{standing(project, student).enrolment.id}/stages"
    done, passed, ahead = (teacher_client.get(f"{url}/{n}", follow_redirects=True).text for n in (1, 2, 3))
    assert "2.345 m/s" in done
    assert "lead past this one" in passed
    assert "has not reached this stage" in ahead
    assert "2.345" in ahead
    assert states(project, student) == ["marked", "ahead", "ahead"]
    assert teacher_client.get(f"{url}/4").status_code == 404


def test_the_gradebook_and_every_tab_of_a_stage_serve_a_project(teacher_client, student_client, project, student):
    do_stage(student_client, project, student, SLIP)
    paper = do_stage(student_client, project, student, {"1.q": "234.5 kW/m**2"})
    book = group_book(project.group)
    assert [column.title for column in book.columns] == [project.title]
    assert book.lines[0].total == 75
    page = teacher_client.get(f"/assignments/{paper.assignment_id}/results").text
    tabs = set(re.findall(rf'href="(/assignments/{paper.assignment_id}/[a-z-]+)"', page))
    assert len(tabs) > 4
    assert {teacher_client.get(tab, follow_redirects=True).status_code for tab in tabs} == {200}


def test_a_stage_cannot_leave_its_project(teacher_client, student_client, project, student):
    paper = do_stage(student_client, project, student, RIGHT)
    stage = f"/assignments/{project.stages[1].id}"
    for url in (f"{stage}/delete", f"{stage}/withdraw", f"/papers/{paper.id}/retake"):
        assert "stage of a project" in teacher_client.post(url, follow_redirects=True).text


def test_deleting_takes_every_stage_and_paper(teacher_client, project):
    teacher_client.post(f"/projects/{project.id}/delete")
    assert [db.session.scalar(select(func.count(model.id))) for model in (Enrolment, Assignment, Attempt)] == [0, 0, 0]


def test_others_reach_nothing(client_for, student_client, project, student):
    stranger = make_teacher()
    teacher, outsider = client_for(stranger), client_for(make_group(stranger).students[0])
    url = f"/projects/{project.id}"
    for page in (
        url,
        f"{url}/dates",
        f"{url}/variants",
        f"/enrolments/{standing(project, student).enrolment.id}/stages/3",
    ):
        assert (teacher.get(page).status_code, student_client.get(page).status_code) == (404, 403)
    for action in ("release", "delete", "dates", "variants"):
        assert teacher.post(f"{url}/{action}").status_code == 404
    form = {"group": project.group_id, "project": "food-processes/dryer"}
    assert teacher.post("/projects", data=form).status_code == 404
    assert outsider.get(f"/work/projects/{project.id}").status_code == 404


def test_queries_do_not_grow_with_the_group(teacher, teacher_client, count_queries):
    counts = []
    for size in (2, 8):
        project = make_project(make_group(teacher, size=size))
        urls = (
            f"/projects/{project.id}",
            f"/projects/{project.id}/variants",
            f"/groups/{project.group_id}/assignments",
        )
        with count_queries() as queries:
            assert [teacher_client.get(url).status_code for url in urls] == [200] * 3
        counts.append(len(queries))
    assert counts[0] == counts[1]
