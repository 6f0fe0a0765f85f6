"""The teacher's guides name what the pages really show."""

import re
from functools import cache
from pathlib import Path

import pytest

from app.base import features
from tests.support.catalogues import stored

GUIDES = Path(__file__).parents[4] / "docs" / "teacher"
# The other guides also name another system's controls, or words of a file.
ABOUT_OUR_PAGES = ("start", "groups", "catalogue", "assignments", "projects", "review", "gradebook", "print")


@cache
def shown_words(lang):
    messages = [message for feature in features.FEATURES for message in stored(feature) if not message.pluralizable]
    return {message.string if lang == "ru" else message.id for message in messages}


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_the_index_lists_every_guide(lang):
    listed = re.findall(r"\]\(([\w-]+\.md)\)", (GUIDES / lang / "README.md").read_text("utf-8"))
    assert {*listed, "README.md"} == {path.name for path in GUIDES.glob("*/*.md")}
    assert all((GUIDES / lang / name).exists() for name in listed)


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_every_control_in_bold_exists(lang):
    text = " ".join(" ".join((GUIDES / lang / f"{name}.md").read_text("utf-8").split()) for name in ABOUT_OUR_PAGES)
    named = {name for path in re.findall(r"\*\*(.+?)\*\*", text) for name in path.split(" → ")}
    assert named - shown_words(lang) == set()
