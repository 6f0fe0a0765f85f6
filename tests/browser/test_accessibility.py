"""axe-core on every page of the showcase. STEPMARK_TEST_LOOK=ru:360 takes another language and width."""

import os

from tests.support.routes import Tour
from tests.support.services import missing


def test_axe_finds_no_violation_on_any_page(app, page_for):
    try:
        from axe_playwright_python.sync_playwright import Axe
    except ImportError:
        missing("axe-playwright-python")
    lang, width = os.environ.get("STEPMARK_TEST_LOOK", "en:1280").split(":")
    # Some pages answer a POST, so the test client fetches each, and Chromium is handed the response.
    shown = []
    app.add_url_rule("/shown", "shown", lambda: (shown[-1].data, list(shown[-1].headers)))
    tour, axe, faults = Tour(app), Axe(), []
    page = page_for(lang=lang, width=int(width))
    # A page that would go on to the LMS by itself has to stay.
    page.add_init_script("HTMLFormElement.prototype.submit = () => {}")

    def violations():
        found = axe.run(page).response["violations"]
        return [f"{v['id']}: {len(v['nodes'])} like {v['nodes'][0]['html'][:200]}" for v in found]

    for visit, response in tour.pages(lang):
        if not response.text.lstrip().startswith("<!doctype"):
            continue  # A piece that a script swaps in is checked within its page.
        shown.append(response)
        page.goto("/shown")
        page.evaluate("document.querySelectorAll('details').forEach((details) => (details.open = true))")
        faults += [f"{visit}: {violation}" for violation in violations()]
    assert not faults, "\n".join(faults)

    page.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert violations()
