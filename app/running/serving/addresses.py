"""The listening socket, and the address at which others will find it."""

import ipaddress
import socket

import ifaddr

from app.base.web.links import is_local
from problems.errors import InputError

# Containers, virtual machines and tunnels have addresses that a student's phone cannot reach.
_VIRTUAL = ("docker", "br-", "veth", "virbr", "vmnet", "vmware", "virtual", "vbox", "tun", "tap", "wg", "tailscale")
# The address that `listen` was last given. Under another WSGI server it stays unknown.
_bound_host = ""


def listen(host: str, port: int) -> socket.socket:
    global _bound_host
    _bound_host = host
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=2048
        )
    except (OSError, OverflowError) as error:
        raise InputError(
            f"cannot listen on {host}, port {port}: {error}. Try another --port or --host.",
            f"не удалось открыть {host}, порт {port}: {error}. Укажите другой --port или --host.",
        ) from error


def listens_locally() -> bool:
    """Whether only this computer can connect."""
    return is_local(f"http://[{_bound_host}]" if ":" in _bound_host else f"http://{_bound_host}")


def interfaces() -> list[tuple[str, object]]:
    return [(adapter.nice_name, ip.ip) for adapter in ifaddr.get_adapters() for ip in adapter.ips]


def is_out_of_reach(interface: str, address: str) -> bool:
    """Whether a student's phone is unlikely to reach this address of this computer."""
    return ipaddress.ip_address(address).is_link_local or _is_virtual(interface)


def _is_virtual(interface: str) -> bool:
    return any(word in interface.lower() for word in _VIRTUAL)


def served_url(host: str, port: int) -> str:
    if host in ("0.0.0.0", ""):
        host = classroom_address(interfaces())
    elif host == "::":
        host = socket.gethostname()
    return f"http://{f'[{host}]' if ':' in host else host}{'' if port == 80 else f':{port}'}"


def classroom_address(interfaces: list[tuple[str, object]]) -> str:
    """Of this computer's IPv4 addresses, by interface name, the likeliest to be on the room's network."""

    def unlikeliness(interface: tuple[str, str]) -> tuple[bool, ...]:
        name, address = interface[0], ipaddress.ip_address(interface[1])
        return address.is_loopback, address.is_link_local, _is_virtual(name), not interface[1].startswith("192.168.")

    usable = [(name, address) for name, address in interfaces if isinstance(address, str)]
    return min(usable, key=unlikeliness, default=("", "127.0.0.1"))[1]
