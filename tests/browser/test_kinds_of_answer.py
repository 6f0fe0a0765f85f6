"""A paper with a formula, a complex number and a measurement, on a phone."""

import pytest

from app.base.db import db
from tests.support.authoring import MIXED
from tests.support.papers import make_own_assignment, paper_of

expect = pytest.importorskip("playwright.sync_api").expect


def test_each_kind_is_typed_with_its_keys_and_earns_its_marks(page_for, group, student):
    paper = paper_of(make_own_assignment(group, MIXED, release="on_submit"), student)
    page = page_for(student, width=390)
    page.goto(f"/work/{paper.id}")
    page.get_by_role("button", name="Start").click()

    def enter(name, *pieces):
        """A piece in a list is a key under the field."""
        page.locator(f'[name="1.{name}"]').focus()
        for piece in pieces:
            if isinstance(piece, list):
                page.locator(f'[data-keys] button[value="{piece[0]}"]:visible').click()
            else:
                page.keyboard.type(piece)
        return page.locator(f'[id="reading-1.{name}"]')

    enter("X", "4 ohm")
    expect(enter("Z", "5", ["∠"], "53.13", ["°"], " ohm")).to_contain_text("Ω")
    formula = enter("u", ["L"], ["I_m"], ["omega"], " cos", ["("], ["omega"], ["t"], [")"])
    expect(formula.locator("math")).to_contain_text("cos")
    expect(page.locator("[data-unit]:visible")).to_have_count(0)
    expect(enter("U", "10.0", ["±"], "0.3", ["V"]).locator("math")).to_contain_text("10.0±0.3")
    page.get_by_role("button", name="Finish").click()
    page.get_by_role("button", name="Hand in").click()
    expect(page.locator(".marked-steps .verdict")).to_have_count(4)
    db.session.refresh(paper)
    assert paper.score == 1
