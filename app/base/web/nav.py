"""Menus that features add their own pages to."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from flask import request, url_for


@dataclass(frozen=True)
class Link:
    label: object
    endpoint: str
    order: int
    role: str
    # First parts of other paths that lie under this link.
    holds: tuple[str, ...]
    when: Callable[[], bool]

    @property
    def is_current(self) -> bool:
        return request.endpoint == self.endpoint

    @property
    def holds_page(self) -> bool:
        """Whether this page lies in the part of the site that the link opens."""
        return request.path.split("/")[1] in (url_for(self.endpoint).split("/")[1], *self.holds)


class Menu:
    def __init__(self) -> None:
        self._links: list[Link] = []

    def add(
        self,
        label: object,
        endpoint: str,
        *,
        order: int,
        role: str = "teacher",
        holds: tuple[str, ...] = (),
        when: Callable[[], bool] = lambda: True,
    ) -> None:
        self._links.append(Link(label, endpoint, order, role, holds, when))
        self._links.sort(key=lambda link: link.order)

    def links_for(self, roles: Collection[str]) -> list[Link]:
        return [link for link in self._links if link.role in roles and (link.is_current or link.when())]


top = Menu()
group_tabs = Menu()
admin_tabs = Menu()
starters = Menu()
