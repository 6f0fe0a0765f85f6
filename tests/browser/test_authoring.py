"""A teacher writes a problem in the form and sets it; a student's slip is named and followed through."""

import math
import re

import pytest
from sqlalchemy import select

from app.assignments.models import Assignment
from app.base.db import db
from app.material.library.operations import courses_of
from tests.support.papers import paper_of

expect = pytest.importorskip("playwright.sync_api").expect

GIVENS = [
    {"Name": "d", "What it is": "Bore", "Unit": "мм", "From": "50", "To": "200", "In steps of": "5"},
    {"Name": "Q", "What it is": "Flow", "Unit": "м3/ч", "From": "20", "To": "90", "In steps of": "0,5"},
    {"Name": "rho", "What it is": "Density", "Unit": "кг/м3", "From": "800", "To": "1000", "In steps of": "10"},
]
STEPS = [
    {"Name": "A", "What it is": "Area", "Unit": "m2", "Formula": "pi * d^2 / 4"},
    {"Name": "w", "What it is": "Velocity", "Unit": "m/s", "Formula": "Q / d"},
    {"Name": "p", "What it is": "Dynamic pressure", "Unit": "Pa", "Formula": "0,5 * rho * w^2"},
]


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def write_problem(page):
    page.goto("/library")
    page.get_by_label("Name of the course").fill("Sample hydraulics")
    press(page, "Create a course")
    press(page, "Write a problem")
    page.get_by_label("Title", exact=True).fill("Sample pipe")
    page.get_by_label("Statement").fill("A pipe of {d} carries {Q}. Find the dynamic pressure.")
    for group, entries in (("Givens", GIVENS), ("Steps", STEPS)):
        for number, entry in enumerate(entries, 1):
            for label, text in entry.items():
                page.get_by_role("group", name=f"{group}, {number}").get_by_label(label, exact=True).fill(text)

    second = page.get_by_role("group", name="Steps, 2")
    expect(second.get_by_role("alert")).to_contain_text(re.compile("m²/s.*m/s"))
    page.reload()  # Nothing was pressed, yet the draft is whole.
    second.get_by_label("Formula", exact=True).fill("Q / A")
    expect(page.locator("#preview .worked > li")).to_have_count(3)
    expect(page.locator("#fault")).to_have_count(0)
    wording = page.locator("#preview .wording").inner_text()
    press(page, "Another variant")
    expect(page.locator("#preview .wording")).not_to_have_text(wording)
    press(page, "Publish")
    expect(page.get_by_text("Version 1 is published")).to_be_visible()


def set_exam(page, group):
    page.goto(f"/groups/{group.id}/assignments/new")
    page.locator("[name=title]").fill("Sample exam")
    page.locator("[name=mode][value=exam]").check()
    press(page, "Choose problems and questions")
    press(page, "Sample hydraulics", "link")
    page.get_by_label("Sample pipe").check()
    press(page, "Add to the assignment")
    page.locator("[name=release][value=on_submit]").check()
    press(page, "Publish")
    expect(page.locator(".heading")).not_to_contain_text("Draft")


def test_a_problem_from_the_form_gets_follow_through_and_a_named_mistake(page_for, teacher, group, student):
    page = page_for(teacher)
    write_problem(page)
    set_exam(page, group)
    db.session.expire_all()
    assert len(courses_of(teacher)[0].pieces[0].text.splitlines()) <= 30

    paper = paper_of(db.session.scalars(select(Assignment)).one(), student)
    d, flow, rho = (float(paper.parts[0].variant["given"][name].split()[0]) for name in ("d", "Q", "rho"))
    area = math.pi * (d / 1000) ** 2  # The diameter is taken for the radius.
    speed = flow / 3600 / area
    page = page_for(student)
    page.goto(f"/work/{paper.id}")
    page.locator("main button.primary").click()
    for name, text in (("A", f"{area:.5g} m2"), ("w", f"{speed:.5g} m/s"), ("p", f"{rho * speed**2 / 2:.5g} Pa")):
        page.locator(f'[name="1.{name}"]').fill(text)
    page.locator("main button.primary").last.click()
    page.wait_for_url(re.compile("hand-in"))
    press(page, "Hand in")

    steps = page.locator(".marked-steps > li")
    expect(steps.locator(".verdict .badge")).to_have_text(["Wrong", *["Right after an earlier slip"] * 2])
    expect(steps.first).to_contain_text("radius")
