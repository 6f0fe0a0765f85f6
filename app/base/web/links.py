"""The address at which people reach this installation, for slips, QR codes and invitations."""

from typing import Any
from urllib.parse import urlsplit

from flask import current_app, has_request_context, request

from app.base.settings import current_settings
from app.base.web.models import get_preference

CHOSEN_ADDRESS = "public_url"
SERVED_ADDRESS = "served_at"


def public_url() -> str:
    """The settings decide, then the administrator's page, then where `stepmark serve` last listened."""
    return current_settings().public_url or get_preference(CHOSEN_ADDRESS) or default_url()


def default_url() -> str:
    here = request.host_url.rstrip("/") if has_request_context() else "http://127.0.0.1:8000"
    return get_preference(SERVED_ADDRESS) or here


def public_link(endpoint: str, **values: Any) -> str:
    return public_url() + current_app.url_map.bind("").build(endpoint, values)


def is_local(url: str) -> bool:
    """Whether only this computer can open the address."""
    host = urlsplit(url).hostname or ""
    return host in ("localhost", "::1") or host.startswith("127.")


def safe_path(target: str | None) -> str:
    """A place to return to, if it is on this site; otherwise the home page."""
    if target and target.startswith("/") and not target.startswith("//") and "\\" not in target:
        return target if target.isprintable() else "/"
    return "/"


def return_path() -> str:
    """The page that this request came from."""
    came_from = (request.referrer or "").partition("://")[2]
    return safe_path("/" + came_from.partition("/")[2])
