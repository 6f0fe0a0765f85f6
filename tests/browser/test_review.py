"""An appeal and a regrade in Chromium, and the live view updating itself."""

import pytest

from tests.support.papers import hand_in, make_assignment, solved, start
from tests.support.review import papers, picking, question

expect = pytest.importorskip("playwright.sync_api").expect


def test_an_appeal_and_a_regrade(group, teacher, page_for, run_jobs):
    work = make_assignment(group, questions=[question()], release="on_submit")
    first, second, _ = papers(work)
    hand_in(first, solved(first, q=3) | picking(first, "Green", position=2))
    hand_in(second)

    student = page_for(first.student, width=360)
    student.goto(f"/work/{first.id}")
    student.get_by_text("Appeal this step").first.click()
    student.get_by_label("Why do you think the mark is wrong?").first.fill("I copied it wrongly from my draft")
    student.get_by_role("button", name="Send the appeal").first.click()
    expect(student.get_by_text("It waits for the teacher's answer.")).to_be_visible()

    desk = page_for(teacher)
    desk.goto("/review")
    desk.get_by_role("link", name="Sample work").click()
    expect(desk.get_by_text("I copied it wrongly from my draft")).to_be_visible()
    desk.get_by_label("Comment for the student").fill("Your draft is right")
    desk.get_by_role("button", name="Give this credit").click()
    expect(desk.get_by_text("Nothing waits for you")).to_be_visible()

    desk.get_by_role("link", name="Regrade").click()
    desk.get_by_role("link", name="Sample question").click()
    desk.get_by_label("Red", exact=True).uncheck()
    desk.get_by_label("Green", exact=True).check()
    desk.get_by_role("button", name="Preview the changes").click()
    expect(desk.get_by_role("progressbar")).to_be_visible()
    run_jobs()
    expect(desk.get_by_role("row", name=first.student.name)).to_contain_text("↑ 100")
    expect(desk.get_by_role("row", name=second.student.name)).to_contain_text("↓ 83.3")
    desk.get_by_label("Never lower a mark").check()
    desk.get_by_role("button", name="Apply and regrade").click()
    expect(desk.get_by_role("progressbar")).to_be_visible()
    run_jobs()
    expect(desk.get_by_text("The papers are regraded.")).to_be_visible()

    student.reload()
    expect(student.get_by_text("Your draft is right")).to_be_visible()
    expect(student.get_by_role("heading", name="100%")).to_be_visible()
    assert [paper.score for paper in papers(work)] == [1, 1, None]


def test_the_live_view_updates_itself(group, teacher, page_for, client_for):
    work = make_assignment(group)
    paper, desk = papers(work)[0], page_for(teacher)
    desk.clock.install()
    desk.goto(f"/assignments/{work.id}/live")
    row = desk.get_by_role("row", name=paper.student.name)
    expect(row).to_contain_text("Not started")
    row.get_by_role("link").focus()
    start(client_for(paper.student), paper)
    desk.clock.run_for(10_500)
    expect(row).to_contain_text("In progress")
    expect(row.get_by_role("link")).to_be_focused()
