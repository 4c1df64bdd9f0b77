"""What a person sees on starting Relia."""

import sys
import time
import webbrowser
from contextlib import closing
from http.client import HTTPConnection

import ifaddr
import pytest

from relia_core import __version__
from relia_ui.serving import greeting
from relia_ui.serving.address import Address
from tests.browser.harness import serve


def test_relia_says_where_it_is_and_opens_a_browser_there(tmp_path, monkeypatch):
    opened, browser = tmp_path / "opened", tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}.part" && mv "{opened}.part" "{opened}"\n')
    browser.chmod(0o700)
    monkeypatch.setenv("BROWSER", str(browser))
    with serve([sys.executable, "-m", "relia_ui.cli", "--port={port}"]) as server:
        deadline = time.monotonic() + 120
        while not opened.exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        assert opened.read_text() == f"{server.url}\n"
        for path, status, words in [
            ("/", 200, 'id="root"'),
            ("/fit?example=engine_fans", 200, 'id="root"'),
            ("/fitt", 404, '<a href="./">go to the home page'),
            ("/fit/and/more", 404, '<a href="../../">go to the home page'),
        ]:
            with closing(HTTPConnection(server.url.removeprefix("http://"))) as connection:
                connection.request("GET", path)
                reply = connection.getresponse()
                assert reply.status == status and words in reply.read().decode()
        assert (
            server.log.read_text()
            == f"Relia {__version__} is running at {server.url}\nPress Ctrl+C to stop it.\n"
        )


@pytest.mark.parametrize(("asked", "display", "opens"), [(True, ":0", 1), (False, ":0", 0), (True, "", 0)])
def test_a_browser_needs_both_the_wish_and_a_screen(monkeypatch, asked, display, opens):
    threads = []
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr("os.environ", {"DISPLAY": display})
    monkeypatch.setattr(greeting.Thread, "start", lambda thread: threads.append(thread))
    monkeypatch.setattr(webbrowser, "open", pytest.fail)
    if asked:
        greeting.ask_for_browser()
    greeting.greet(Address("127.0.0.1", 8501), "")
    assert len(threads) == opens


def test_on_a_network_the_message_has_the_address_for_the_class(monkeypatch, capsys):
    adapter = ifaddr.Adapter("wlan0", "wlan0", [ifaddr.IP("192.168.1.20", 24, "wlan0")])
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: [adapter])
    greeting.greet(Address("0.0.0.0", 8080), "/re101")
    printed = capsys.readouterr().out
    assert (
        "running at http://127.0.0.1:8080/re101/\nOthers can open http://192.168.1.20:8080/re101/\n"
        in printed
    )
