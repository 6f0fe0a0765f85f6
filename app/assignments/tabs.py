"""The tabs of an assignment's page. A feature adds its own with `add_tab`; the endpoint takes `assignment_id`."""

from typing import NamedTuple

from flask import request

from app.assignments.models import Assignment


class Tab(NamedTuple):
    order: int
    label: str
    endpoint: str
    in_draft: bool

    @property
    def is_current(self) -> bool:
        return request.endpoint == self.endpoint


_TABS: list[Tab] = []


def add_tab(label: str, endpoint: str, order: int, in_draft: bool = False) -> None:
    _TABS.append(Tab(order, label, endpoint, in_draft))


def tabs_of(assignment: Assignment) -> list[Tab]:
    return sorted((tab for tab in _TABS if tab.in_draft or assignment.published_at), key=lambda tab: tab.order)
