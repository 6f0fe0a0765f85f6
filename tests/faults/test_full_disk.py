from contextlib import closing, contextmanager

import pytest

from app.papers.marks.owed import mark_once
from app.people.identity.codes import access_code
from tests.support.hall import fresh, logged, stored_answers
from tests.support.papers import paper_of, solved
from tests.support.services import wait_until

resource = pytest.importorskip("resource")
expect = pytest.importorskip("playwright.sync_api").expect


@contextmanager
def full_disk(server):
    """No process of the server can write to any file, its log included."""
    limits = {pid: resource.prlimit(pid, resource.RLIMIT_FSIZE) for pid in server.pids()}
    for pid, (_, hard) in limits.items():
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, hard))
    yield
    for pid, limit in limits.items():
        resource.prlimit(pid, resource.RLIMIT_FSIZE, limit)


def test_the_student_is_told_and_the_browser_keeps_the_answer(serve, exam, browser):
    server, student = serve("--no-worker", workers=1), exam.group.students[0]
    paper = paper_of(exam, student)
    first, *rest = solved(paper).items()
    with closing(browser.new_context(base_url=server.url, locale="en")) as context:
        page = context.new_page()
        status = page.locator("[data-status]")
        page.goto(f"/sign-in?next=/work/{paper.id}")
        page.locator('[name="code"]').fill(access_code(student))
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Start", exact=True).click()
        page.locator(f'[name="{first[0]}"]').fill(first[1])
        wait_until(lambda: stored_answers(paper.id), "the first save")

        with full_disk(server):
            for name, text in rest:
                page.locator(f'[name="{name}"]').fill(text)
            expect(status).to_contain_text("Not saved", timeout=30_000)
            page.reload()
            expect(status).to_contain_text("Not saved", timeout=30_000)
            for name, text in (first, *rest):
                expect(page.locator(f'[name="{name}"]')).to_have_value(text)
            assert stored_answers(paper.id) == {first}

        expect(status).to_have_text("Saved", timeout=30_000)
        assert stored_answers(paper.id) == {first, *rest}
        page.goto(f"/work/{paper.id}/hand-in")
        page.locator('form[action$="/hand-in"] button.primary').click()
        wait_until(lambda: fresh(paper.id).submitted_at, "the hand-in")
    mark_once(paper.id)
    assert (fresh(paper.id).score, logged(paper.id)) == (1, 1)
