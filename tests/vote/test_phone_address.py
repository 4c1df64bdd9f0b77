"""The address that phones are given, on a made-up machine."""

import socket

import ifaddr
import pytest

from relia_ui.vote.address import Listener, phone_address
from relia_ui.vote.refusal import VoteRefusal

EVERYWHERE, SHUT_IN = Listener("0.0.0.0", 8501, True), Listener("127.0.0.1", 8501, True)
LOCAL = "http://localhost:8501/course/vote"
INTERFACES = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "eth0": "169.254.3.4", "wlan0": "192.168.1.20"}


@pytest.fixture(autouse=True)
def adapters(monkeypatch):
    """Any traffic or look-up of a name would fail."""
    found = [
        ifaddr.Adapter(name, name, [ifaddr.IP(("fe80::1", 0, 2), 64, name), ifaddr.IP(address, 24, name)])
        for name, address in INTERFACES.items()
    ]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: found)
    monkeypatch.setattr(socket, "gethostname", lambda: "Lectern")
    for name in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.setattr(socket, name, None)
    return found


@pytest.mark.parametrize("host", ["localhost", "127.0.0.1", "[::1]", "0.0.0.0", "lectern", "lectern.local"])
def test_a_name_that_phones_cannot_use_gives_way_to_the_machines_address(host):
    found = phone_address(f"http://{host}:8501/course/vote", "", EVERYWHERE)
    assert (found.url, found.problem) == ("http://192.168.1.20:8501/course/vote", "")
    assert found.others == ("192.168.1.20:8501", "172.17.0.1:8501")
    assert host.strip("[]") in found.note


@pytest.mark.parametrize("listener", [EVERYWHERE, SHUT_IN])
def test_a_public_address_is_kept(listener):
    found = phone_address("https://example.edu/relia/vote", "", listener)
    assert (found.url, found.problem, found.note) == ("https://example.edu/relia/vote", "", "")


@pytest.mark.parametrize("typed", ["", "192.168.1.20"])
def test_a_server_on_loopback_says_how_to_start_it(typed):
    assert "relia --host 0.0.0.0" in phone_address(LOCAL, typed, SHUT_IN).problem


def test_with_no_network_or_from_elsewhere_the_address_is_asked_for(adapters):
    visitor = phone_address(LOCAL, "", Listener("0.0.0.0", 8501, presenter_is_local=False))
    del adapters[1:]
    for found in (visitor, phone_address(LOCAL, "", EVERYWHERE)):
        assert "network settings" in found.problem and not found.others


@pytest.mark.parametrize(
    ("typed", "url"),
    [
        (" 10.0.0.7 ", "http://10.0.0.7:8501/course/vote"),
        ("10.0.0.7:80", "http://10.0.0.7:80/course/vote"),
        ("[2001:db8::1]", "http://[2001:db8::1]:8501/course/vote"),
        ("10.0.0.7:8080/vote", "http://10.0.0.7:8080/vote"),
        ("https://example.edu", "https://example.edu/vote"),
        ("https://example.edu/relia/", "https://example.edu/relia/vote"),
        ("https://example.edu/relia/vote?room=1#top", "https://example.edu/relia/vote"),
    ],
)
def test_a_correction(typed, url):
    found = phone_address(LOCAL, typed, EVERYWHERE)
    assert (found.url, found.problem) == (url, "")


def test_a_correction_to_localhost_is_explained():
    assert "the phone itself" in phone_address(LOCAL, "localhost", EVERYWHERE).problem


@pytest.mark.parametrize(
    "typed",
    ["javascript:alert(1)", "ftp://a", "my laptop", "a:99999", "http://", "a@b", "[", "<b>", "a" * 300],
)
def test_what_is_no_address_is_refused(typed):
    with pytest.raises(VoteRefusal, match="Write it like"):
        phone_address(LOCAL, typed, EVERYWHERE)
