"""The tabs of an assignment's page. A feature adds its own with `add_tab`; the endpoint takes `assignment_id`."""

from typing import NamedTuple

from flask import request
from flask_babel import lazy_gettext as _l

from app.assignments.models import Assignment

# Once an assignment is published, the tabs of a section fold into one.
SECTIONS = {"review": _l("Review"), "set-up": _l("Set-up")}


class Tab(NamedTuple):
    order: int
    label: str
    endpoint: str
    in_draft: bool
    section: str | None
    # Endpoints of the pages that lie under this tab.
    holds: tuple[str, ...]

    @property
    def is_current(self) -> bool:
        return request.endpoint in (self.endpoint, *self.holds)


_TABS: list[Tab] = []


def add_tab(
    label: str,
    endpoint: str,
    order: int,
    in_draft: bool = False,
    section: str | None = None,
    holds: tuple[str, ...] = (),
) -> None:
    _TABS.append(Tab(order, label, endpoint, in_draft, section, holds))
    _TABS.sort(key=lambda tab: tab.order)


def tabs_of(assignment: Assignment) -> list[Tab]:
    if not assignment.published_at:
        return [tab for tab in _TABS if tab.in_draft]
    return [_folded(tab) for tab in _TABS if tab is _siblings(tab)[0]]


def subtabs_of(assignment: Assignment) -> list[Tab]:
    """The tabs of the section that this page lies in."""
    current = next((tab for tab in _TABS if tab.is_current), None)
    return _siblings(current) if current and current.section and assignment.published_at else []


def _siblings(tab: Tab) -> list[Tab]:
    return [other for other in _TABS if other.section == tab.section] if tab.section else [tab]


def _folded(tab: Tab) -> Tab:
    pages = tuple(page for other in _siblings(tab) for page in (other.endpoint, *other.holds))
    return tab._replace(label=SECTIONS[tab.section], holds=pages) if tab.section else tab
