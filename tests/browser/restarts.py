"""A server that can be killed and started again on the same port, and a connection that can be cut."""

import sys
from contextlib import ExitStack

from playwright.sync_api import expect

from tests.browser.harness import STREAMLIT_OPTIONS, free_port, serve, settle

AWAY = "Relia has lost touch with its server"
_NOTE_SOCKETS = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (message) { window.lastSocket = this; send.call(this, message); };
}"""


class RestartableServer:
    """It forgets a session as soon as its browser has gone, as any server does after two minutes."""

    def __init__(self):
        self._port, self._running, self.logged = free_port(), ExitStack(), ""
        self.url = f"http://127.0.0.1:{self._port}"

    def start(self):
        options = *STREAMLIT_OPTIONS, "--server.disconnectedSessionTTL=0"
        command = [sys.executable, "-m", "streamlit", "run", "app.py", *options]
        log = self._running.enter_context(serve(command, port=self._port)).log
        self._running.callback(lambda: setattr(self, "logged", self.logged + log.read_text()))

    def kill(self):
        self._running.close()


def note_socket(page):
    """Call this before the last action that precedes `go_offline`."""
    page.evaluate(_NOTE_SOCKETS)


def go_offline(page):
    """As a phone does when it is locked."""
    page.context.set_offline(True)
    page.evaluate("window.lastSocket.close()")
    expect(page.get_by_text(AWAY)).to_be_visible()


def await_return(page):
    expect(page.get_by_text(AWAY)).to_have_count(0, timeout=90_000)
    settle(page)


def reload(page):
    page.reload()
    settle(page)
