"""What holds for every page of the showcase."""

import re
from pathlib import Path

from flask import template_rendered

from app.base import features
from tests.support.markup import Page

# Names of products, formats and keys; and what an LMS's own Russian pages leave in English.
SAME_IN_RUSSIAN = """Stepmark Moodle Canvas Blackboard Excel Aiken Cloze LaTeX WebP Zip zip cookie http https host
    English Enter Tab Ctrl Shift Esc Platform Client Deployment txt toml"""
# The editor's crib of the formula language, and the names in the showcase's own problem.
FORMULAS = """sqrt sin cos tan atan arctg exp abs max min ceil floor round kelvin celsius and material interpolate
    water next size pipes out area delta omega"""


def english_words(html, allowed=SAME_IN_RUSSIAN):
    text = re.sub(r"https?://\S+", "", " ".join(Page(html).texts))
    return {word for word in re.findall("[A-Za-z]{3,}", text) if not word.isupper()} - set(allowed.split())


def test_russian_pages_hold_no_english_and_no_page_is_left_out(app, tour):
    leaks, rendered = {}, set()
    with template_rendered.connected_to(lambda _app, template, **_: rendered.add(Path(template.filename)), app):
        for visit, response in tour.pages("ru"):
            allowed = f"{SAME_IN_RUSSIAN} {FORMULAS if visit.endpoint.startswith('authoring') else ''}"
            if words := english_words(response.text, allowed):
                leaks[str(visit)] = words
    assert not leaks, "\n".join(map(str, leaks.items()))
    assert english_words(tour.client("teacher", "en").get("/groups").text)

    sources = {
        f"{feature}/{path.name}": path.read_text("utf-8")
        for feature in features.FEATURES
        for path in features.folder(feature).glob("templates/*.html")
    }
    shown = {f"{path.parents[1].name}/{path.name}" for path in rendered}
    parents = {name: found[1] for name, text in sources.items() if (found := re.search(r'extends "(.+?)"', text))}
    assert set(parents) - set(parents.values()) - shown == set()


def test_no_pages_query_count_grows_with_the_group(tour, count_queries):
    def counts():
        found = {}
        for visit in tour.visits:
            # A launch is spent by a look, and knows no group.
            if visit.method == "GET" and visit.roles[0] != "nobody":
                visit.send(client := tour.client(visit.roles[0]))  # Fills the caches.
                with count_queries() as statements:
                    assert visit.succeeded(visit.send(client)), visit
                found[str(visit)] = len(statements)
        return found

    tour.showcase.enlarge(2)
    few = counts()
    tour.showcase.enlarge(12)
    assert {page: (few[page], count) for page, count in counts().items() if count > few[page]} == {}
