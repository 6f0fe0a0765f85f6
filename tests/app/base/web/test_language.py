import re
from datetime import UTC, datetime

import pytest
from flask import render_template_string

from app.base import features
from problems.text import Text
from tests.support import catalogues


def gaps(text):
    return set(re.findall(r"%\(\w+\)\w|%", text.replace("%%", "")))


@pytest.mark.parametrize("feature", features.FEATURES)
def test_every_message_has_a_russian_translation_with_the_same_gaps(feature):
    needed = catalogues.needed(feature)
    assert catalogues.untranslated(needed) == [], f"run: python -m tests.support.catalogues {feature}"
    for message in (message for message in needed if message.id):
        if message.pluralizable:
            assert len(message.string) == 3
            assert all(gaps(form) <= gaps(" ".join(message.id)) | {"%(num)s", "%(num)d"} for form in message.string)
        else:
            assert gaps(message.string) == gaps(message.id), message.id


@pytest.mark.parametrize(
    ("header", "lang"),
    [("ru-RU,en;q=0.8", "ru"), ("en-GB,ru;q=0.9", "en"), ("kk,ru;q=0.8,en;q=0.5", "ru"), ("de", "en"), ("", "en")],
)
def test_the_browsers_wish_decides_at_first(client, header, lang):
    assert f'<html lang="{lang}">' in client.get("/sign-in", headers={"Accept-Language": header}).text


def test_the_switch_outlasts_the_browsers_wish_and_stays_on_the_site(client):
    assert client.get("/language/ru?next=/sign-in/teacher").location == "/sign-in/teacher"
    assert "Код доступа" in client.get("/sign-in", headers={"Accept-Language": "en"}).text
    for elsewhere in ("//other.test", "/\\other.test", "https://other.test", "/\t/other.test"):
        assert client.get("/language/en", query_string={"next": elsewhere}).location == "/"


@pytest.mark.parametrize(
    ("lang", "expected"), [("en", "a&lt;b 1.25 13% 2 Mar 2030, 00:30"), ("ru", "а&lt;б 1,25 13 % 2 мар. 2030, 00:30")]
)
def test_text_numbers_and_times_follow_the_language_and_the_groups_zone(app, group, lang, expected):
    moment = datetime(2030, 3, 1, 21, 30, tzinfo=UTC)
    template = "{{ text }} {{ 1.25|number }} {{ 0.125|percent }} {{ moment|datetime(group) }}"
    with app.app_context(), app.test_request_context(headers={"Accept-Language": lang}):
        page = render_template_string(template, text=Text("a<b", "а<б"), moment=moment, group=group)
    assert page.split() == expected.split()
