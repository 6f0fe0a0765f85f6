"""The catalogue and a project in Chromium."""

import pytest
from sqlalchemy import select

from app.base.db import db
from app.papers.kinds.openings import opening_of
from app.projects import progress
from app.projects.models import Project
from grader.simulation import Student, scaled, simulate
from problems import catalogue
from problems.values import write_values
from tests.browser.test_papers import field, fill, press

expect = pytest.importorskip("playwright.sync_api").expect


def work_stage(page, student, number, slips_at_first_step=False):
    press(page, f"Go to stage {number}", "link")
    press(page, "Start")
    expect(page.get_by_text("Your answers", exact=True)).to_be_visible()
    db.session.expire_all()
    project = db.session.scalars(select(Project)).one()
    [part] = progress.of_group(project.group_id)[project][student.id].current.paper.parts
    problem = catalogue.load(part.entry.ref)
    first = problem.steps[problem.results[0]]
    worker = Student(slips={first.name: scaled(first, 1.2)} if slips_at_first_step else {})
    shown = write_values(problem, opening_of(part.variant).shown(problem), problem.givens)
    fill(page, {part.field(name): text for name, text in simulate(problem, shown, worker, "en", 0).items()})
    origins = page.get_by_text("yours, from stage 1").count()
    press(page, "Finish")
    press(page, "Hand in")
    press(page, "Go on with the project", "link")
    return origins


def test_two_stages_with_one_slip(page_for, teacher, student):
    desk = page_for(teacher)
    desk.goto("/catalogue/food-processes")
    desk.locator('[value="food-processes/dryer"]').click()
    expect(desk.get_by_text("The project is set.")).to_be_visible()

    phone = page_for(student, width=360)
    phone.goto("/work")
    press(phone, "Open", "link")
    assert work_stage(phone, student, 1, slips_at_first_step=True) == 0
    assert work_stage(phone, student, 2) > 0
    expect(phone.get_by_text("Stages handed in: 2 of 4")).to_be_visible()

    desk.reload()
    desk.get_by_role("row", name=student.name).get_by_role("link", name="100%").click()
    expect(desk.get_by_text("Right after an earlier slip").first).to_be_visible()


def test_a_teacher_finds_and_tries_a_problem(page_for, teacher):
    page = page_for(teacher)
    page.goto("/catalogue")
    page.get_by_role("searchbox").fill("surface-temperature")
    press(page, "Search")
    page.locator('a[href$="/surface-temperature"]').click()
    field(page, "1.q").fill("0,001 kW/m2")
    expect(page.locator('[id="reading-1.q"]')).to_contain_text("0.001")
    field(page, "1.q").press("Enter")
    expect(page.locator("[data-tried]")).to_contain_text("Wrong")
    assert page.url.endswith("#step-1.q")
    press(page, "Show the marks and the solution")
    expect(page.get_by_text("Worked solution")).to_be_visible()
