import pytest

from app.running.serving.addresses import classroom_address, listen, served_url
from problems.errors import InputError

LOOPBACK = ("lo", "127.0.0.1")


@pytest.mark.parametrize(
    ("interfaces", "expected"),
    [
        ([LOOPBACK, ("docker0", "172.17.0.1"), ("wlan0", "10.1.2.3"), ("wlan0", ("fe80::1", 0, 2))], "10.1.2.3"),
        ([("VirtualBox Host-Only Adapter", "192.168.56.1"), ("Wi-Fi", "192.168.1.20")], "192.168.1.20"),
        ([LOOPBACK, ("eth0", "169.254.3.4"), ("eth1", "172.20.0.5")], "172.20.0.5"),
        ([LOOPBACK], "127.0.0.1"),
        ([], "127.0.0.1"),
    ],
)
def test_the_rooms_network_is_preferred(interfaces, expected):
    assert classroom_address(interfaces) == expected


def test_a_link_never_names_the_wildcard():
    assert "0.0.0.0" not in served_url("0.0.0.0", 8000)
    assert (served_url("::1", 8000), served_url("localhost", 80)) == ("http://[::1]:8000", "http://localhost")


def test_a_taken_port_is_explained():
    with listen("127.0.0.1", 0) as first, pytest.raises(InputError, match="another --port"):
        listen("127.0.0.1", first.getsockname()[1])
