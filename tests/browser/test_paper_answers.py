from playwright.sync_api import expect

from app.base.db import db
from app.printing.grid import cells_of
from tests.support.papers import make_control_work, paper_of


def test_a_paper_goes_in_by_keyboard_and_outlives_a_reload(page_for, teacher, group):
    assignment = make_control_work(group)
    first, last = (paper_of(assignment, group.students[place]) for place in (0, 2))
    page = page_for(teacher)
    page.goto(f"/papers/{first.id}/enter?next=1")
    expect(page.locator("#finder")).to_be_focused()
    page.keyboard.type(f"{last.id}\n")
    expect(page.locator("#cell-1")).to_be_focused()
    page.keyboard.type("2\n9\n")
    expect(page.locator("#cell-2-reading")).to_contain_text("Type one number")
    page.keyboard.press("ArrowLeft")
    page.keyboard.type("1")
    page.locator("#cell-6").focus()
    page.keyboard.type("7.5")
    expect(page.locator("#cell-6-reading [data-says=warning]")).to_contain_text("unit")
    page.keyboard.press("ArrowUp")
    expect(page.locator("#cell-5")).to_be_focused()

    page.reload()
    expect(page.locator("#cell-6")).to_have_value("7.5")
    page.locator("#cell-1").press("Control+Enter")
    expect(page.locator("h1")).to_have_text(group.students[0].name)
    db.session.expire_all()
    assert [cell.saved for cell in cells_of(last, "en")[:6]] == ["2", "1", "", "", "", "7.5"]
    assert last.marked_at
    expect(page.locator("#finder")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("#cell-1")).to_be_focused()
