"""Chromium, and the test's application served to it on loopback."""

import threading

import pytest
from werkzeug.serving import WSGIRequestHandler, make_server

from app.base.db import db
from tests.support.services import missing, require_program


class QuietHandler(WSGIRequestHandler):
    def log_request(self, *_):
        pass


@pytest.fixture
def live_server(app):
    server = make_server("127.0.0.1", 0, app, threaded=True, request_handler=QuietHandler)
    thread = threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02})
    thread.start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()
    thread.join()


@pytest.fixture(scope="session")
def browser():
    program = require_program("chromium", "chromium-browser", "google-chrome")
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("playwright")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program)
        yield chromium
        chromium.close()


@pytest.fixture
def page_for(browser, live_server, client_for, app):
    """Opens a browser of its own for a person, or for nobody. A script error or a CSP violation fails the test."""
    contexts, faults = [], []

    def note_violation(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(person=None, lang="en", width=1280, **options):
        db.session.commit()
        viewport = {"width": width, "height": 800}
        context = browser.new_context(**{"base_url": live_server, "locale": lang, "viewport": viewport} | options)
        contexts.append(context)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", note_violation)
        if person:
            cookie = client_for(person).get_cookie(app.config["SESSION_COOKIE_NAME"])
            context.add_cookies([{"name": cookie.key, "value": cookie.value, "url": live_server}])
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def page(page_for):
    return page_for()
