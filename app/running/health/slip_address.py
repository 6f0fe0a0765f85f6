"""Whether students can reach the address on their slips. It is judged from what the server knows, and never fetched."""

from collections.abc import Mapping
from ipaddress import ip_address
from urllib.parse import urlsplit

from flask_babel import gettext as _

from app.base.web.links import is_local
from app.running.health.findings import Finding
from app.running.serving.addresses import classroom_address, is_out_of_reach


def judge_address(slips: str, page: str, interfaces: Mapping[str, str], is_proxied: bool, is_shut_in: bool) -> Finding:
    """`page` is where the teacher's browser found the server, and `interfaces` names the interface of each own address.

    A server `is_shut_in` if it listens to its own computer only.
    """
    wanted, seen = urlsplit(slips), urlsplit(page)
    host = wanted.hostname or ""
    is_direct = not is_proxied and wanted.scheme == "http"
    if is_local(slips) or host == "0.0.0.0" or (is_direct and is_shut_in and host in interfaces):
        return Finding(
            "bad",
            _(
                "Only this computer can open it. For a classroom, start Stepmark with --host 0.0.0.0, "
                "and print the slips again."
            ),
        )
    if host in interfaces and is_out_of_reach(interfaces[host], host):
        text = _("It belongs to a VPN, a virtual network or a cable with no network, so phones may not reach it.")
        return Finding("warn", f"{text} {_how_to_change()}")
    # A proxy that Stepmark was not told of makes an https page look like http.
    if wanted.netloc == seen.netloc and seen.scheme in (wanted.scheme, "http"):
        return Finding("good", _("You opened this page at that address. Try a slip on a phone in the room too."))
    if is_direct and host in interfaces:
        if wanted.netloc.removeprefix(host) == seen.netloc.removeprefix(seen.hostname or ""):
            return Finding("good", _("It is this computer's address. Try a slip on a phone in the room too."))
        text = _("Its port differs from that of this page, %(page)s.", page=page)
        return Finding("warn", f"{text} {_how_to_change()}")
    if is_direct and _is_private(host):
        now = classroom_address([(name, address) for address, name in interfaces.items()])
        text = _("This computer does not have that address now; it has %(address)s.", address=now)
        return Finding("bad", f"{text} {_how_to_change()}")
    return Finding("info", _("The server cannot tell whether it works. Try a slip on a phone in the room."))


def _how_to_change() -> str:
    return _("If a slip does not open on a phone, correct Administration → Address, and print the slips again.")


def _is_private(host: str) -> bool:
    try:
        return ip_address(host).version == 4 and ip_address(host).is_private
    except ValueError:
        return False
