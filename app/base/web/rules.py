"""Every route states who may open it, or the application does not start."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from flask import Flask

View = Callable[..., Any]


def rule(name: str, guard: Callable[[], None]) -> Callable[[View], View]:
    """A decorator for views. `guard` aborts the request of whoever may not come in."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(*args: Any, **values: Any) -> Any:
            guard()
            return view(*args, **values)

        guarded.access_rule = name  # type: ignore[attr-defined]
        return guarded

    return decorate


public = rule("public", lambda: None)


def rule_of(view: View) -> str | None:
    return getattr(view, "access_rule", None)


def require_rules(app: Flask) -> None:
    if open_routes := [name for name, view in app.view_functions.items() if not rule_of(view)]:
        raise RuntimeError(f"These routes state no access rule: {', '.join(open_routes)}")
