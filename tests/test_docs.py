"""The docs' links lead somewhere, and the public surface is listed whole."""

import argparse
import re
from importlib import import_module
from pathlib import Path

import pytest

from app.cli import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)


def links(page):
    found = re.findall(r'\]\(([^)\s]+)\)|src="([^"]+)"', re.sub(r"`[^`\n]*`", "", prose(page)))
    for link in (markdown or html for markdown, html in found):
        if "://" not in link:
            path, _, anchor = link.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def usages(name, parser):
    """Each command, or action of a command, with its flags."""
    nested = [action for action in parser._actions if isinstance(action, argparse._SubParsersAction)]
    for action, inner in nested[0].choices.items() if nested else ():
        yield from usages(f"{name} {action}", inner)
    if not nested:
        yield name, {flag for action in parser._actions for flag in action.option_strings} - {"-h", "--help", "--data"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_every_page_is_linked_from_another():
    linked = {target for page in PAGES for target, _ in links(page) if target != page}
    assert set(PAGES[1:]) - linked == set()


@pytest.mark.parametrize("command", COMMANDS)
def test_the_public_surface_lists_each_command_with_its_flags(command):
    surface = (ROOT / "docs/public-surface.md").read_text("utf-8")
    import_module(COMMANDS[command][0]).configure(parser := argparse.ArgumentParser())
    for name, flags in usages(command, parser):
        (listed,) = re.findall(rf"^\| `{name}\b([^`]*)`", surface, flags=re.M)
        assert set(re.findall(r"--[\w-]+", listed)) == flags
