import pytest

from app.base import disk
from tests.support.papers import make_assignment

expect = pytest.importorskip("playwright.sync_api").expect


def test_live_warns_without_a_reload_and_its_button_checks_the_clock(
    page_for, teacher, group, clock, monkeypatch, run_jobs
):
    live = f"/assignments/{make_assignment(group).id}/live"
    page = page_for(teacher)
    page.goto(live)
    expect(page.locator("[data-trouble]")).to_have_count(0)
    monkeypatch.setattr(disk, "free_bytes", lambda _: 200 * disk.MEGABYTE)
    page.evaluate("poll()")
    expect(page.locator("[data-trouble]")).to_contain_text("200 MB")

    page.get_by_role("button", name="Check the server").click()
    expect(page.locator("#worker")).to_be_visible()
    run_jobs()
    expect(page.locator("#worker")).to_contain_text("came back done", timeout=30_000)
    expect(page.get_by_text("Your device agrees.")).to_be_visible()
    clock.advance(minutes=-7)
    page.reload()
    expect(page.get_by_text("Your device differs by 7 min.")).to_be_visible()

    plain = page_for(teacher, java_script_enabled=False)
    plain.goto("/server")
    expect(plain.get_by_text("Compare it with your watch")).to_be_visible()
